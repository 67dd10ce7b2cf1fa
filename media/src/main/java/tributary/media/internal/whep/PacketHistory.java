package tributary.media.internal.whep;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.PayloadCutter;
import tributary.protocol.internal.rtp.VideoCodec;

/**
 * The latest packets, cut once for all viewers. Each viewer reads at its own pace, and again to repair a loss. Slots are
 * used again: objects that live for seconds and then die would bring on full collections, which stop the video.
 */
final class PacketHistory {
    /** With SRTP's tag and the IP headers this still passes a VPN or IPv6's smallest link. */
    static final int MAX_PACKET_BYTES = 1200;

    static final int PACKETS = 4096;

    record Packet(long index, VideoCodec codec, long ticks, boolean opensKeyframe, boolean marker) {}

    private static final class Slot {
        final byte[] bytes = new byte[MAX_PACKET_BYTES];
        int length;
        VideoCodec codec = VideoCodec.H264;
        long ticks;
        boolean opensKeyframe;
        boolean marker;
    }

    private final Slot[] slots = new Slot[PACKETS];
    private final byte[] scratch = new byte[MAX_PACKET_BYTES];
    private long end;

    synchronized void add(Frame frame) {
        long first = end;
        PayloadCutter cutter = new PayloadCutter(scratch, (bytes, length, last) -> {
            if (end < PACKETS) {
                slots[(int) end] = new Slot();
            }
            Slot slot = slotOf(end);
            System.arraycopy(bytes, 0, slot.bytes, 0, length);
            slot.length = length;
            slot.codec = frame.codec();
            slot.ticks = frame.ticks();
            slot.opensKeyframe = frame.keyframe() && end == first;
            slot.marker = last;
            end++;
        });
        List<byte[]> units = frame.units();
        for (int i = 0; i < units.size(); i++) {
            cutter.cutUnit(frame.codec(), units.get(i), 0, units.get(i).length, i == units.size() - 1);
        }
    }

    /** The index of the next packet to come. */
    synchronized long end() {
        return end;
    }

    /** Null if the packet is yet to come, or forgotten. */
    synchronized @Nullable Packet get(long index) {
        if (!holds(index)) {
            return null;
        }
        Slot slot = slotOf(index);
        return new Packet(index, slot.codec, slot.ticks, slot.opensKeyframe, slot.marker);
    }

    /** Fills the buffer, after room for the RTP header, which differs per viewer. False if it is forgotten by now. */
    synchronized boolean copy(Packet packet, ByteBuffer into) {
        if (!holds(packet.index())) {
            return false;
        }
        Slot slot = slotOf(packet.index());
        into.clear().put(slot.bytes, 0, slot.length).flip();
        return true;
    }

    private boolean holds(long index) {
        return index >= Math.max(0, end - PACKETS) && index < end;
    }

    private Slot slotOf(long index) {
        return slots[(int) (index % PACKETS)];
    }
}
