package tributary.media.internal.telemetry;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.EventSink;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.Subscription;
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
            @Nullable Gps gps,
            @Nullable Home home,
            long messages,
            long malformed) {
        Snapshot older(long ms) {
            return new Snapshot(
                    ageMs == null ? null : ageMs + ms,
                    position,
                    attitude,
                    battery,
                    flight,
                    gps,
                    home,
                    messages,
                    malformed);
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

    /** {@code failsafe} is the autopilot's own word that it is in a critical state or worse. */
    public record Flight(String mode, boolean armed, boolean failsafe) {}

    /** {@code fixType} is MAVLink's: 0 no receiver, 1 no fix, 2 2D, 3 3D, 4 DGPS, 5 RTK float, 6 RTK fixed. */
    public record Gps(
            int fixType,
            @Nullable Integer satellites,
            @Nullable Double hdop) {}

    /** As the autopilot reports it, or else where it was seen to arm. {@code altM} is above sea level. */
    public record Home(double latDeg, double lonDeg, double altM) {}

    public enum Direction {
        FROM_DRONE,
        TO_DRONE
    }

    /** Called on the telemetry thread, up to 100 ms after a frame came. It must not wait for a disk or a network. */
    public interface FrameListener {
        void accept(Direction direction, MavlinkFrame frame, long arrivalWallMs);
    }

    private record Reading(Snapshot snapshot, long takenMs) {}

    private static final Logger LOG = LoggerFactory.getLogger(Telemetry.class);
    private static final int QUEUE_PAYLOADS = 512;
    private static final long READ_EVERY_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long EVENT_EVERY_MS = 500;

    private final PacketQueue<Direction> queue = new PacketQueue<>(QUEUE_PAYLOADS);
    private final List<FrameListener> listeners = new CopyOnWriteArrayList<>();
    private final NodeClock clock;
    private final EventSink events;
    private final Thread thread = new Thread(this::run, "telemetry");
    private volatile Reading latest = new Reading(new Snapshot(null, null, null, null, null, null, null, 0, 0), 0);
    private volatile boolean closed;
    private long arrivalWallMs;
    private boolean listenerFailed;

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

    /** Every frame of either direction from now on, in the order that they came. */
    public Subscription subscribe(FrameListener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /** For any thread. It copies the bytes, and drops them if the telemetry thread is far behind. */
    public synchronized void offer(Direction direction, byte[] buffer, int offset, int length) {
        queue.offer(direction, buffer, offset, length, false);
        queue.wake();
    }

    private void publish(Direction direction, MavlinkFrame frame) {
        for (FrameListener listener : listeners) {
            try {
                listener.accept(direction, frame, arrivalWallMs);
            } catch (RuntimeException e) {
                if (!listenerFailed) {
                    LOG.warn("A reader of MAVLink message {} failed", frame.messageId(), e);
                }
                listenerFailed = true;
            }
        }
    }

    private void run() {
        queue.awaitPackets();
        if (!closed) {
            follow(
                    new VehicleState(frame -> publish(Direction.FROM_DRONE, frame)),
                    new MavlinkFrames(List.of(), frame -> publish(Direction.TO_DRONE, frame)));
        }
    }

    private void follow(VehicleState drone, MavlinkFrames commands) {
        long announcedMs = clock.monotonicMs() - EVENT_EVERY_MS;
        while (!closed) {
            long nowMs = clock.monotonicMs();
            queue.drain((direction, bytes, length, afterLoss, arrivalNs) -> {
                arrivalWallMs = clock.wallMs() - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - arrivalNs);
                if (direction == Direction.FROM_DRONE) {
                    drone.accept(bytes, length, nowMs);
                } else {
                    commands.accept(bytes, length);
                }
            });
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
