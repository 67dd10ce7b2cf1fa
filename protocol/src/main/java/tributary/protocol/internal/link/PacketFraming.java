package tributary.protocol.internal.link;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import tributary.protocol.wfb.Packets;

/**
 * Carries WFB-ng packets: whole in a PACKET, or as PARTs of even size where the path is too narrow; towards the drone,
 * likewise in an INJECT or INJECT_PARTs. The static methods send; an instance puts one relay's parts together again.
 */
public final class PacketFraming {
    /** What the link adds to a packet that goes whole. */
    public static final int OVERHEAD_BYTES = Link.HEADER_BYTES + Integer.BYTES + Link.PROOF_BYTES;

    private static final int PART_OVERHEAD_BYTES = OVERHEAD_BYTES + 4;
    private static final int MAX_PARTS = 16;
    private static final int ASSEMBLIES = 16;
    private static final byte[] UNUSED = {};

    /** Takes a packet, whose array is valid only during the call. */
    public interface Consignee {
        void onPacket(int channelId, byte[] buffer, int offset, int length);
    }

    private static final class Assembly {
        long firstSequence = -1;
        int length;
        int missingParts;
        byte[] bytes = UNUSED;
    }

    private final Assembly[] assemblies = new Assembly[ASSEMBLIES];

    public PacketFraming() {
        for (int slot = 0; slot < ASSEMBLIES; slot++) {
            assemblies[slot] = new Assembly();
        }
    }

    public static void send(
            LinkSession session,
            int maxDatagramBytes,
            int channelId,
            byte[] packet,
            int length,
            Consumer<ByteBuffer> wire) {
        send(session, Link.Type.PACKET, maxDatagramBytes, channelId, packet, length, wire);
    }

    /** Sends an {@link Injection} and the packet that follows it. */
    public static void sendInjection(
            LinkSession session,
            int maxDatagramBytes,
            int channelId,
            byte[] order,
            int length,
            Consumer<ByteBuffer> wire) {
        send(session, Link.Type.INJECT, maxDatagramBytes, channelId, order, length, wire);
    }

    private static void send(
            LinkSession session,
            Link.Type whole,
            int maxDatagramBytes,
            int channelId,
            byte[] packet,
            int length,
            Consumer<ByteBuffer> wire) {
        if (length + OVERHEAD_BYTES <= maxDatagramBytes) {
            session.begin(whole).putInt(channelId).put(packet, 0, length);
            wire.accept(session.finish());
            return;
        }
        int parts = Math.min(MAX_PARTS, divideUp(length, Math.max(1, maxDatagramBytes - PART_OVERHEAD_BYTES)));
        Link.Type type = whole == Link.Type.PACKET ? Link.Type.PART : Link.Type.INJECT_PART;
        for (int part = 0; part < parts; part++) {
            int from = boundary(part, parts, length);
            ByteBuffer body = session.begin(type).putInt(channelId).putShort((short) length);
            body.put((byte) part).put((byte) parts).put(packet, from, boundary(part + 1, parts, length) - from);
            wire.accept(session.finish());
        }
    }

    /** Reads the body of a PACKET, and says whether it was well formed. */
    public static boolean readPacket(ByteBuffer body, Consignee consignee) {
        int channelId = body.getInt();
        if (body.remaining() > Packets.MAX_BYTES) {
            return false;
        }
        consignee.onPacket(channelId, body.array(), body.position(), body.remaining());
        return true;
    }

    /** Reads the body of a PART, and says whether it was well formed. Parts of a packet have consecutive numbers. */
    public boolean readPart(ByteBuffer body, Consignee consignee) {
        int channelId = body.getInt();
        int length = body.getShort() & 0xffff;
        int part = body.get() & 0xff;
        int parts = body.get() & 0xff;
        if (length > Packets.MAX_BYTES || part >= parts || parts > MAX_PARTS) {
            return false;
        }
        int from = boundary(part, parts, length);
        if (body.remaining() != boundary(part + 1, parts, length) - from) {
            return false;
        }
        Assembly assembly = assemblyFor(Link.sequence(body) - part, length, parts);
        body.get(assembly.bytes, from, body.remaining());
        assembly.missingParts &= ~(1 << part);
        if (assembly.missingParts == 0) {
            assembly.firstSequence = -1;
            consignee.onPacket(channelId, assembly.bytes, 0, length);
        }
        return true;
    }

    /** Finds the packet's assembly, or else takes over a free one or the oldest. */
    private Assembly assemblyFor(long firstSequence, int length, int parts) {
        Assembly oldest = assemblies[0];
        for (Assembly assembly : assemblies) {
            if (assembly.firstSequence == firstSequence && assembly.length == length) {
                return assembly;
            }
            oldest = assembly.firstSequence < oldest.firstSequence ? assembly : oldest;
        }
        oldest.firstSequence = firstSequence;
        oldest.length = length;
        oldest.missingParts = (1 << parts) - 1;
        oldest.bytes = oldest.bytes == UNUSED ? new byte[Packets.MAX_BYTES] : oldest.bytes;
        return oldest;
    }

    private static int boundary(int part, int parts, int length) {
        return part * length / parts;
    }

    private static int divideUp(int a, int b) {
        return (a + b - 1) / b;
    }
}
