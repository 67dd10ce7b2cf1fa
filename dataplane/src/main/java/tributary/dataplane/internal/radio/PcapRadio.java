package tributary.dataplane.internal.radio;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.net.Socket;
import tributary.dataplane.internal.report.RadioReport;
import tributary.protocol.pcap.CaptureReader;

/** Plays a capture once, at its own pace. */
final class PcapRadio implements Radio {
    /** A longer pause is taken for a jump of the capturing host's clock. */
    private static final long LONGEST_PAUSE_NS = SECONDS.toNanos(10);

    private final CaptureReader capture;
    private final RadiotapDecoder frames;
    private boolean hasFrame;
    private boolean hasBegun;
    private long dueNs;
    private String problem = "";

    PcapRadio(Path file, RadiotapDecoder frames) throws IOException {
        this.capture = CaptureReader.open(file);
        this.frames = frames;
        advance();
    }

    @Override
    public @Nullable Socket socket() {
        return null;
    }

    @Override
    public long untilDueNs(long nowNs) {
        if (!hasFrame) {
            return Long.MAX_VALUE;
        }
        return hasBegun ? dueNs - nowNs : 0;
    }

    @Override
    public int read(BatchReceiver batchReceiver, long nowNs) {
        dueNs = hasBegun ? dueNs : nowNs;
        hasBegun = true;
        int count = 0;
        for (; count < BatchReceiver.SLOTS && untilDueNs(nowNs) <= 0; count++) {
            long capturedNs = capture.timestampNs();
            try {
                frames.onFrame(capture.frame(), capture.length(), nowNs);
            } finally {
                advance();
                dueNs += Math.max(0, Math.min(capture.timestampNs() - capturedNs, LONGEST_PAUSE_NS));
            }
        }
        return count;
    }

    @Override
    public RadioReport report(long nowNs) {
        return frames.report(problem, nowNs);
    }

    @Override
    public void listenTo(List<Integer> channelIds) {
        frames.listenTo(channelIds);
    }

    @Override
    public void close() {
        hasFrame = false;
        try {
            capture.close();
        } catch (IOException e) {
            problem = String.valueOf(e.getMessage());
        }
    }

    private void advance() {
        try {
            hasFrame = capture.next();
        } catch (IOException e) {
            hasFrame = false;
            problem = String.valueOf(e.getMessage());
        }
    }
}
