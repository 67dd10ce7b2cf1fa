package tributary.node.internal.video.whep;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.PayloadCutter;
import tributary.protocol.internal.rtp.VideoCodec;

/** The latest packets, cut once for all viewers. Each viewer reads at its own pace, and again to repair a loss. */
final class PacketHistory {
    /** With SRTP's tag and the IP headers this still passes a VPN or IPv6's smallest link. */
    static final int MAX_PACKET_BYTES = 1200;

    static final int PACKETS = 4096;

    /** {@code bytes} begins with room for the RTP header, which differs per viewer. */
    @SuppressWarnings("ArrayRecordComponent")
    record Packet(long index, VideoCodec codec, long ticks, boolean opensKeyframe, boolean marker, byte[] bytes) {}

    private final AtomicReferenceArray<Packet> packets = new AtomicReferenceArray<>(PACKETS);
    private final byte[] scratch = new byte[MAX_PACKET_BYTES];
    private volatile long end;

    /** For one thread only. */
    void add(Frame frame) {
        long first = end;
        PayloadCutter cutter = new PayloadCutter(scratch, (bytes, length, last) -> {
            long index = end;
            boolean opensKeyframe = frame.keyframe() && index == first;
            byte[] copy = Arrays.copyOf(bytes, length);
            packets.set(
                    (int) (index % PACKETS),
                    new Packet(index, frame.codec(), frame.ticks(), opensKeyframe, last, copy));
            end = index + 1;
        });
        List<byte[]> units = frame.units();
        for (int i = 0; i < units.size(); i++) {
            cutter.cutUnit(frame.codec(), units.get(i), 0, units.get(i).length, i == units.size() - 1);
        }
    }

    /** The index of the next packet to come. */
    long end() {
        return end;
    }

    /** Null if the packet is yet to come, or forgotten. */
    @Nullable
    Packet get(long index) {
        Packet packet = packets.get(Math.floorMod(index, PACKETS));
        return packet != null && packet.index() == index ? packet : null;
    }
}
