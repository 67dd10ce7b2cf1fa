package tributary.protocol.internal.air;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.fec.Position;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.GroundKey;
import tributary.protocol.wfb.PacketCipher;
import tributary.protocol.wfb.Packets;

/**
 * For simulations: one stream at FEC 1/n as a stock drone takes it. It knows only the key announced last, drops what
 * comes before that, starts its count over with each change of key, and drops a block below its highest.
 */
public final class DroneReceiver {
    private final GroundKey key;
    private final int channelId;
    private final Consumer<byte[]> onPayload;
    private final AirFrame frame = new AirFrame();
    private final byte[] fragment = new byte[Packets.MAX_BYTES];
    private @Nullable Announcement session;
    private @Nullable PacketCipher cipher;
    private long lastBlock;

    public DroneReceiver(DroneKey key, int channelId, Consumer<byte[]> onPayload) {
        this.key = GroundKey.of(key.bytes());
        this.channelId = channelId;
        this.onPayload = onPayload;
    }

    /** Takes any captured frame. */
    public void hear(byte[] captured) {
        if (frame.read(captured, captured.length) != AirFrame.Kind.WFB || frame.channelId() != channelId) {
            return;
        }
        int at = frame.packetOffset();
        Announcement.open(key, captured, at, frame.packetLength()).ifPresent(this::onAnnouncement);
        if (cipher == null || !Packets.isData(captured, at, frame.packetLength())) {
            return;
        }
        int length = cipher.open(captured, at, frame.packetLength(), fragment);
        long block = Position.block(Packets.position(captured, at));
        if (length != PacketCipher.NOT_AUTHENTIC && block > lastBlock) {
            lastBlock = block;
            int from = Packets.FRAGMENT_HEADER_BYTES;
            onPayload.accept(Arrays.copyOfRange(fragment, from, from + Packets.payloadLength(fragment, length)));
        }
    }

    private void onAnnouncement(Announcement announced) {
        if (!announced.equals(session) && announced.channelId() == channelId && announced.k() == 1) {
            session = announced;
            cipher = announced.cipher();
            lastBlock = -1;
        }
    }
}
