package tributary.node.internal.demo;

import java.time.Duration;
import java.util.Optional;
import tributary.dataplane.internal.combine.Combiner;
import tributary.dataplane.internal.combine.Origin;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.report.CombineReport.SourceKind;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.GroundKey;

/** A simulated drone's {@code wfb_rx}: opens one stream of the frames that nodes inject. For one thread. */
public final class UplinkReceiver {
    private static final Origin RADIO = new Origin.Plain(SourceKind.LOCAL, "drone", "");

    private final AirFrame frame = new AirFrame();
    private final Combiner stream;

    public UplinkReceiver(DroneKey key, int channelId, PayloadSink payloads) {
        // Either side opens the other's announcements with its own file.
        stream = new Combiner(
                new Combiner.Setup(channelId, 0, payloads, announcement -> {}),
                Optional.of(GroundKey.of(key.bytes())),
                Duration.ZERO,
                System.nanoTime());
    }

    public void hear(byte[] injected) {
        byte[] heard = InjectedFrame.asHeard(injected, injected.length, 0, 0);
        if (frame.read(heard, heard.length) == AirFrame.Kind.WFB && frame.channelId() == stream.channelId()) {
            long nowNs = System.nanoTime();
            stream.onPacket(RADIO, null, heard, frame.packetOffset(), frame.packetLength(), nowNs);
            stream.poll(nowNs);
        }
    }
}
