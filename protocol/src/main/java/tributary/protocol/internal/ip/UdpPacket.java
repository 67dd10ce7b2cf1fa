package tributary.protocol.internal.ip;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** A UDP datagram in an unfragmented IPv4 packet. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record UdpPacket(InetSocketAddress source, InetSocketAddress destination, byte[] payload) {
    public static final int OVERHEAD_BYTES = 28;

    private static final int IP_HEADER_BYTES = 20;
    private static final int UDP_HEADER_BYTES = 8;
    private static final int VERSION_AND_LENGTH = 0x45;
    private static final int DONT_FRAGMENT = 0x4000;
    private static final int FRAGMENT_BITS = 0x3fff;
    private static final int TIME_TO_LIVE = 64;
    private static final int UDP = 17;
    private static final int TOTAL_LENGTH_AT = 2;
    private static final int FRAGMENT_AT = 6;
    private static final int PROTOCOL_AT = 9;
    private static final int CHECKSUM_AT = 10;
    private static final int SOURCE_AT = 12;
    private static final int DESTINATION_AT = 16;

    /** Empty unless the packet is a whole datagram for this port. The tunnel has authenticated it, so no sum is checked. */
    public static Optional<UdpPacket> read(byte[] buffer, int offset, int length, int destinationPort) {
        if (length < OVERHEAD_BYTES || (buffer[offset] & 0xf0) != 0x40 || buffer[offset + PROTOCOL_AT] != UDP) {
            return Optional.empty();
        }
        int udp = offset + 4 * (buffer[offset] & 0x0f);
        int end = offset + u16(buffer, offset + TOTAL_LENGTH_AT);
        if (udp < offset + IP_HEADER_BYTES
                || udp + UDP_HEADER_BYTES > end
                || end > offset + length
                || (u16(buffer, offset + FRAGMENT_AT) & FRAGMENT_BITS) != 0
                || u16(buffer, udp + 2) != destinationPort
                || udp + u16(buffer, udp + 4) != end) {
            return Optional.empty();
        }
        return Optional.of(new UdpPacket(
                address(buffer, offset + SOURCE_AT, u16(buffer, udp)),
                address(buffer, offset + DESTINATION_AT, destinationPort),
                Arrays.copyOfRange(buffer, udp + UDP_HEADER_BYTES, end)));
    }

    public UdpPacket reply(byte[] answer) {
        return new UdpPacket(/* source= */ destination, /* destination= */ source, answer);
    }

    /** Both addresses must be IPv4. UDP's optional checksum is left out. */
    public byte[] bytes() {
        ByteBuffer packet = ByteBuffer.allocate(OVERHEAD_BYTES + payload.length);
        packet.put((byte) VERSION_AND_LENGTH).put((byte) 0).putShort((short) packet.capacity());
        packet.putInt(DONT_FRAGMENT).put((byte) TIME_TO_LIVE).put((byte) UDP).putShort((short) 0);
        packet.put(source.getAddress().getAddress())
                .put(destination.getAddress().getAddress());
        packet.putShort((short) source.getPort()).putShort((short) destination.getPort());
        packet.putShort((short) (UDP_HEADER_BYTES + payload.length))
                .putShort((short) 0)
                .put(payload);
        int sum = 0;
        for (int at = 0; at < IP_HEADER_BYTES; at += 2) {
            sum += u16(packet.array(), at);
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return packet.putShort(CHECKSUM_AT, (short) ~sum).array();
    }

    private static int u16(byte[] buffer, int at) {
        return (buffer[at] & 0xff) << 8 | (buffer[at + 1] & 0xff);
    }

    private static InetSocketAddress address(byte[] buffer, int at, int port) {
        try {
            return new InetSocketAddress(InetAddress.getByAddress(Arrays.copyOfRange(buffer, at, at + 4)), port);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("four bytes are always an address", e);
        }
    }
}
