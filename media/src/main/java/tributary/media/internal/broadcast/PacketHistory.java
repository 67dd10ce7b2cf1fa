package tributary.media.internal.broadcast;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPicture;

/**
 * The latest packets of one rendition, cut once for all viewers. Each viewer reads at its own pace, and again to repair a
 * loss. Slots are used again, for the reason that the cache of pictures gives.
 */
public final class PacketHistory {
    /** With SRTP's tag and the IP headers this still passes a VPN or IPv6's smallest link. */
    public static final int MAX_PACKET_BYTES = 1200;

    static final int PACKETS = 4096;

    record Packet(String encoding, long ticks, long addedNs, boolean marker) {}

    /** A key frame, whose first packet has that index. */
    public record Key(long index, String encoding, long ticks, Frame.Entry entry) {}

    /** The latest key frame, the time of the picture that is shown last, and when the newest came. */
    public record Head(Key key, long ticks, long addedNs, boolean reordered) {}

    private static final class Slot {
        final byte[] bytes = new byte[MAX_PACKET_BYTES];
        int length;
        String encoding = "";
        long ticks;
        long addedNs;
        boolean marker;
    }

    private final Slot[] slots = new Slot[PACKETS];
    private final byte[] scratch = new byte[MAX_PACKET_BYTES];
    private long end;
    private @Nullable Head head;

    synchronized void add(RtpPicture frame, long nowNs) {
        Head before = head;
        if (frame.entry() != Frame.Entry.NONE) {
            head = new Head(
                    new Key(end, frame.encoding(), frame.ticks(), frame.entry()),
                    frame.ticks(),
                    nowNs,
                    frame.reordered());
        } else if (before != null) {
            head = new Head(before.key, Math.max(before.ticks, frame.ticks()), nowNs, frame.reordered());
        }
        frame.cut(scratch, (bytes, length, last) -> {
            if (end < PACKETS) {
                slots[(int) end] = new Slot();
            }
            Slot slot = slotOf(end++);
            System.arraycopy(bytes, 0, slot.bytes, 0, length);
            slot.length = length;
            slot.encoding = frame.encoding();
            slot.ticks = frame.ticks();
            slot.addedNs = nowNs;
            slot.marker = last;
        });
    }

    /** What comes next does not follow from what came before. */
    synchronized void interrupt() {
        head = null;
    }

    /** Null until a key frame has come. */
    public synchronized @Nullable Head head() {
        return head;
    }

    /** The index of the next packet to come. */
    synchronized long end() {
        return end;
    }

    /** Fills the buffer, after room for the RTP header, which differs per viewer. Null if it is yet to come, or forgotten. */
    synchronized @Nullable Packet copy(long index, ByteBuffer into) {
        if (!holds(index)) {
            return null;
        }
        Slot slot = slotOf(index);
        into.clear().put(slot.bytes, 0, slot.length).flip();
        return new Packet(slot.encoding, slot.ticks, slot.addedNs, slot.marker);
    }

    synchronized boolean holds(long index) {
        return index >= Math.max(0, end - PACKETS) && index < end;
    }

    private Slot slotOf(long index) {
        return slots[(int) (index % PACKETS)];
    }
}
