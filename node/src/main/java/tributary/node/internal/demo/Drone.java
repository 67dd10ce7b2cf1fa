package tributary.node.internal.demo;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.protocol.internal.air.DroneReceiver;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.Transmitter;

/** Broadcasts video and MAVLink as WFB-ng frames down each radio path, and hears commands up them. */
final class Drone implements AutoCloseable {
    private static final int CHANNEL_149_MHZ = 5745;
    private static final int FRAMES_PER_REPORT = 6;
    private static final int MAVLINK_UP_PORT = 144;
    private static final int UPLINK_DBM = -60;

    private final List<RadioPath> paths;
    private final Camera camera = new Camera();
    private final Autopilot autopilot = new Autopilot();
    private final Transmitter video;
    private final Transmitter telemetry;
    private final DatagramPort air;
    private final ScheduledExecutorService clock =
            Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "drone"));
    private long frames;

    Drone(DroneKey key, InetAddress bind, List<RadioPath> paths) throws IOException {
        this.paths = paths;
        video = transmitter(key, 0, 8, 12);
        telemetry = transmitter(key, 16, 1, 2);
        var commands =
                new DroneReceiver(key, ChannelId.of(ChannelId.DEFAULT_LINK_ID, MAVLINK_UP_PORT), autopilot::receive);
        air = new DatagramPort("drone-radio", new InetSocketAddress(bind, 0)).listen((frame, sender) -> {
            if (paths.stream().anyMatch(path -> path.radio().equals(sender) && path.carriesNextUplinkFrame())) {
                commands.hear(InjectedFrame.asHeard(frame, frame.length, CHANNEL_149_MHZ, UPLINK_DBM));
            }
        });
    }

    Autopilot autopilot() {
        return autopilot;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Ended by close.
    void takeOff() {
        clock.scheduleAtFixedRate(this::fly, 0, SECONDS.toNanos(1) / Camera.FRAMES_PER_S, NANOSECONDS);
    }

    @Override
    public void close() {
        clock.shutdownNow();
        air.close();
    }

    private void fly() {
        FieldPosition position = autopilot.fly(1.0 / Camera.FRAMES_PER_S);
        paths.forEach(path -> path.follow(position));
        if (frames % Camera.FRAMES_PER_S == 0) {
            video.announce();
            telemetry.announce();
        }
        camera.nextFrame().forEach(packet -> video.send(packet, 0, packet.length));
        video.closeBlock();
        if (frames++ % FRAMES_PER_REPORT == 0) {
            byte[] report = autopilot.report();
            telemetry.send(report, 0, report.length);
        }
    }

    private Transmitter transmitter(DroneKey key, int radioPort, int k, int n) {
        int channelId = ChannelId.of(ChannelId.DEFAULT_LINK_ID, radioPort);
        return new Transmitter(key, 0, channelId, k, n, new SecureRandom(), (packet, length) -> {
            for (RadioPath path : paths) {
                if (path.carriesNextFrame()) {
                    deliver(path, AirFrame.of(channelId, CHANNEL_149_MHZ, path.signalDbm(), packet, length));
                }
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // As above.
    private void deliver(RadioPath path, byte[] frame) {
        clock.schedule(() -> air.send(frame, path.radio()), path.delayMs(), MILLISECONDS);
    }
}
