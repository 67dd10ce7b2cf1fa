package tributary.protocol.internal.ados;

import java.nio.ByteBuffer;

/**
 * How an ADOS drone's video arrived in the last second.
 *
 * @param slot the drone's place in its fleet, which is the low byte of its link id
 * @param lossShare from 0 to 1
 */
public record LinkFeedback(int slot, double lossShare, int rssiDbm, int snrDb, long packets, long lost, long kbps) {
    private static final int VERSION = 2;
    private static final int BYTES = 21;
    private static final int MEASURED = 1;

    /** The payload for the uplink, wrapped. */
    public byte[] bytes() {
        return AdosFrame.wrap(
                AdosFrame.LINK_FEEDBACK,
                ByteBuffer.allocate(BYTES)
                        .put((byte) VERSION)
                        .put((byte) (packets > 0 ? MEASURED : 0))
                        .putShort((short) Math.round(lossShare * 10_000))
                        .putShort((short) rssiDbm)
                        .putShort((short) (snrDb * 10))
                        .putInt((int) packets)
                        .putInt((int) lost)
                        .putInt((int) kbps)
                        .put((byte) slot)
                        .array());
    }
}
