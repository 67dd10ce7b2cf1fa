package tributary.media.internal.linkquality;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.loop.Sampler;
import tributary.dataplane.internal.report.StreamSample;
import tributary.dataplane.internal.support.ErrorCounter;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.Subscription;
import tributary.dataplane.internal.support.Threads;

/** Gives readers the link's figures at the interval that each asks for. With no reader there are no samples and no thread. */
public final class LinkMonitor implements AutoCloseable {
    public static final Duration SAMPLE_EVERY = Duration.ofMillis(100);

    private static final int QUEUED_SAMPLES = 4;
    private static final long THREAD_LINGERS_S = 5;

    private static final class Reader {
        final long intervalMs;
        final Consumer<List<StreamInterval>> listener;
        final Map<Integer, StreamMeter> meters = new HashMap<>();
        long dueMs;

        Reader(long intervalMs, Consumer<List<StreamInterval>> listener) {
            this.intervalMs = intervalMs;
            this.listener = listener;
        }

        void accept(List<StreamSample> samples, long nowMs) {
            if (meters.isEmpty()) {
                dueMs = nowMs + intervalMs;
            }
            List<StreamMeter> streams = new ArrayList<>();
            for (StreamSample sample : samples) {
                StreamMeter meter = meters.get(sample.radioPort());
                if (meter == null) {
                    meter = new StreamMeter(intervalMs, sample);
                    meters.put(sample.radioPort(), meter);
                } else {
                    meter.add(sample);
                }
                streams.add(meter);
            }
            // The nearest sample ends an interval, whichever side of the time it falls on.
            if (dueMs - nowMs < SAMPLE_EVERY.toMillis() / 2) {
                dueMs = nowMs + intervalMs;
                listener.accept(
                        streams.stream().map(meter -> meter.endInterval(nowMs)).toList());
            }
        }
    }

    private final Consumer<CombineLoop.Command> aggregator;
    private final NodeClock clock;
    private final List<Reader> readers = new CopyOnWriteArrayList<>();
    private final ErrorCounter errors = new ErrorCounter("link-monitor");
    // Counts are totals, so a sample that is discarded loses only its signals.
    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            0,
            1,
            THREAD_LINGERS_S,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(QUEUED_SAMPLES),
            Threads.named("link-monitor"),
            new ThreadPoolExecutor.DiscardOldestPolicy());

    public LinkMonitor(Consumer<CombineLoop.Command> aggregator, NodeClock clock) {
        this.aggregator = aggregator;
        this.clock = clock;
    }

    /** The listener gets the video stream first. It is not called while the node runs no aggregator, as on a relay. */
    public synchronized Subscription subscribe(Duration interval, Consumer<List<StreamInterval>> listener) {
        var reader = new Reader(interval.toMillis(), listener);
        readers.add(reader);
        if (readers.size() == 1) {
            aggregator.accept(new CombineLoop.SetSampler(Optional.of(new Sampler(SAMPLE_EVERY, this::offer))));
        }
        return () -> unsubscribe(reader);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private synchronized void unsubscribe(Reader reader) {
        if (readers.remove(reader) && readers.isEmpty()) {
            aggregator.accept(new CombineLoop.SetSampler(Optional.empty()));
        }
    }

    private void offer(List<StreamSample> samples) {
        long nowMs = clock.monotonicMs();
        thread.execute(() -> accept(samples, nowMs));
    }

    void accept(List<StreamSample> samples, long nowMs) {
        for (Reader reader : readers) {
            try {
                reader.accept(samples, nowMs);
            } catch (RuntimeException e) {
                errors.record(e);
            }
        }
    }
}
