package tributary.media.internal.telemetry;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.EventSink;
import tributary.dataplane.internal.support.NodeClock;
import tributary.media.internal.stream.PacketQueue;

/** The drone's state, read from MAVLink on a thread of its own. The library is loaded when the first payload comes. */
public final class Telemetry implements AutoCloseable {
    /**
     * Each part is null until the drone has sent it.
     *
     * @param ageMs since the last message that was read
     */
    public record Snapshot(
            @Nullable Long ageMs,
            @Nullable Position position,
            @Nullable Attitude attitude,
            @Nullable Battery battery,
            @Nullable Flight flight,
            long messages,
            long malformed) {
        Snapshot older(long ms) {
            return new Snapshot(
                    ageMs == null ? null : ageMs + ms, position, attitude, battery, flight, messages, malformed);
        }
    }

    /** {@code altM} is above sea level, and {@code relativeAltM} above home. */
    public record Position(
            double latDeg,
            double lonDeg,
            double altM,
            double relativeAltM,
            double groundSpeedMps,
            double climbMps,
            @Nullable Double headingDeg) {}

    public record Attitude(double rollDeg, double pitchDeg, double yawDeg) {}

    public record Battery(
            @Nullable Double voltageV,
            @Nullable Double currentA,
            @Nullable Integer remainingPercent) {}

    public record Flight(String mode, boolean armed) {}

    private record Reading(Snapshot snapshot, long takenMs) {}

    private static final int QUEUE_PAYLOADS = 512;
    private static final long READ_EVERY_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long EVENT_EVERY_MS = 500;

    private final PacketQueue<Telemetry> queue = new PacketQueue<>(QUEUE_PAYLOADS);
    private final NodeClock clock;
    private final EventSink events;
    private final Thread thread = new Thread(this::run, "telemetry");
    private volatile Reading latest = new Reading(new Snapshot(null, null, null, null, null, 0, 0), 0);
    private volatile boolean closed;

    public Telemetry(NodeClock clock, EventSink events) {
        this.clock = clock;
        this.events = events;
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    public Snapshot snapshot() {
        Reading reading = latest;
        return reading.snapshot.older(clock.monotonicMs() - reading.takenMs);
    }

    /** For the aggregator's thread. */
    public void offer(byte[] buffer, int offset, int length) {
        queue.offer(this, buffer, offset, length, false);
        queue.wake();
    }

    private void run() {
        queue.awaitPackets();
        if (!closed) {
            follow(new VehicleState());
        }
    }

    private void follow(VehicleState drone) {
        long announcedMs = clock.monotonicMs() - EVENT_EVERY_MS;
        while (!closed) {
            long nowMs = clock.monotonicMs();
            queue.drain((tag, bytes, length, afterLoss, arrivalNs) -> drone.accept(bytes, length, nowMs));
            Snapshot snapshot = drone.snapshot(nowMs);
            boolean news = snapshot.ageMs() != null && snapshot.ageMs() == 0;
            latest = new Reading(snapshot, nowMs);
            if (news && nowMs - announcedMs >= EVENT_EVERY_MS) {
                announcedMs = nowMs;
                events.publish("telemetry", snapshot);
            }
            // Not waiting on the queue meanwhile spares the aggregator a wake-up per payload.
            LockSupport.parkNanos(READ_EVERY_NS);
            queue.awaitPackets();
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }
}
