package tributary.dataplane.internal.carrier;

import java.nio.ByteBuffer;
import java.util.Arrays;
import tributary.protocol.internal.carrier.RecordCursor;
import tributary.protocol.internal.carrier.RecordType;
import tributary.protocol.internal.carrier.ReplayWindow;

/** Joins the packets that one peer has split over two frames. Either half may come first, since one may be a repeat. */
final class Reassembler {
    private static final byte[] NO_ROOM_YET = {};

    private final byte[][] halves = new byte[ReplayWindow.FRAMES][];
    private final int[] lengths = new int[ReplayWindow.FRAMES];
    private final long[] headCounters = new long[ReplayWindow.FRAMES];
    private final ByteBuffer packet = ByteBuffer.allocate(CarrierEndpoint.MAX_PACKET_BYTES);

    Reassembler() {
        Arrays.fill(halves, NO_ROOM_YET);
    }

    /** Takes the {@code HEAD} or {@code TAIL} at the cursor, from a frame that was not taken before. */
    void add(long counter, byte[] body, RecordCursor half, CarrierEndpoint.PacketSink sink) {
        boolean isHead = half.type() == RecordType.HEAD;
        long headCounter = isHead ? counter : counter - 1;
        int slot = Math.floorMod(headCounter, halves.length);
        if (half.length() >= packet.capacity()) {
            return;
        }
        if (lengths[slot] == 0 || headCounters[slot] != headCounter) {
            if (halves[slot].length == 0) {
                halves[slot] = new byte[packet.capacity()];
            }
            System.arraycopy(body, half.offset(), halves[slot], 0, half.length());
            lengths[slot] = half.length();
            headCounters[slot] = headCounter;
            return;
        }
        int waiting = lengths[slot];
        lengths[slot] = 0;
        if (waiting + half.length() <= packet.capacity()) {
            packet.put(isHead ? 0 : waiting, body, half.offset(), half.length());
            packet.put(isHead ? half.length() : 0, halves[slot], 0, waiting);
            sink.onPacket(packet.array(), 0, waiting + half.length());
        }
    }
}
