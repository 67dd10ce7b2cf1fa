package tributary.dataplane.internal.net;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import tributary.protocol.wfb.AirFrame;

/**
 * Opens sockets that capture and inject on monitor interfaces. Opening and closing one can each take the kernel tens of
 * milliseconds.
 */
public final class PacketSockets {
    private static final int PACKET = 17;
    private static final int RAW = 3;
    private static final int SO_ERROR = 4;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_QDISC_BYPASS = 20;
    private static final int RADIOTAP_HARDWARE = 803;
    private static final int LINK_ADDRESS_BYTES = 20;

    /** Some 50 full frames. An adapter that is stuck then refuses more, where it would send them seconds late. */
    private static final int SEND_BUFFER_BYTES = 64 * 1024;

    // Classic BPF.
    private static final int LOAD_BYTE = 0x30;
    private static final int LOAD_WORD_PAST_X = 0x40;
    private static final int LOAD_HALF_PAST_X = 0x48;
    private static final int LOAD_BYTE_PAST_X = 0x50;
    private static final int SHIFT_LEFT = 0x64;
    private static final int OR_X = 0x4c;
    private static final int COPY_TO_X = 0x07;
    private static final int JUMP_IF_EQUAL = 0x15;
    private static final int RETURN = 0x06;
    private static final int INSTRUCTION_BYTES = 8;
    private static final int PACKET_TYPE_AT = 24;
    private static final int ANNOUNCEMENT = 2;

    private PacketSockets() {}

    /** Captures these streams, and of all others the announcements, which are enough to name them. */
    public static Socket open(String interfaceName, List<Integer> channelIds, int bufferBytes) throws IOException {
        return open(interfaceName, streamFilter(channelIds), bufferBytes);
    }

    /** Captures the frames whose transmitter address begins with these two bytes. */
    public static Socket openForPrefix(String interfaceName, short addressPrefix, int bufferBytes) throws IOException {
        ByteBuffer program = loadAddressPrefix(3);
        put(program, JUMP_IF_EQUAL, 0, 1, Short.toUnsignedInt(addressPrefix));
        put(program, RETURN, 0, 0, BatchReceiver.MAX_DATAGRAM_BYTES);
        put(program, RETURN, 0, 0, 0);
        return open(interfaceName, program, bufferBytes);
    }

    private static Socket open(String interfaceName, ByteBuffer filter, int bufferBytes) throws IOException {
        int index = Libc.if_nametoindex(interfaceName);
        if (index == 0) {
            throw new IOException("there is no interface " + interfaceName + "; is the adapter plugged in?");
        }
        Socket socket = new Socket(PACKET, RAW);
        try {
            attach(socket.withReceiveBuffer(bufferBytes).withSendBuffer(SEND_BUFFER_BYTES), filter);
            Libc.setOption(socket.fd(), SOL_PACKET, PACKET_QDISC_BYPASS, 1);
            bind(socket, interfaceName, index);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private static void bind(Socket socket, String interfaceName, int index) throws IOException {
        ByteBuffer address = ByteBuffer.allocate(LINK_ADDRESS_BYTES).order(ByteOrder.nativeOrder());
        // Every protocol is 3, in network order.
        address.putShort((short) PACKET).put((byte) 0).put((byte) 3).putInt(index);
        if (Libc.bind(socket.fd(), address.array(), LINK_ADDRESS_BYTES) != 0
                || Libc.getsockname(socket.fd(), address.array(), new int[] {LINK_ADDRESS_BYTES}) != 0) {
            throw new IOException("cannot capture on " + interfaceName + ": " + Libc.strerror(Libc.errno()));
        }
        if (address.getShort(8) != RADIOTAP_HARDWARE) {
            throw new IOException(interfaceName + " is not in monitor mode");
        }
        if (socket.get(Socket.SOL_SOCKET, SO_ERROR) != 0) {
            throw new IOException(interfaceName + " is down");
        }
    }

    /** Changes the streams that a socket captures. */
    public static void attachFilter(Socket socket, List<Integer> channelIds) throws IOException {
        attach(socket, streamFilter(channelIds));
    }

    /** The start of a program, with room for that many more instructions. */
    private static ByteBuffer loadAddressPrefix(int instructions) {
        ByteBuffer program = Libc.allocate((7 + instructions) * INSTRUCTION_BYTES);
        // X becomes the radiotap header's length, which is little-endian.
        put(program, LOAD_BYTE, 0, 0, 3);
        put(program, SHIFT_LEFT, 0, 0, 8);
        put(program, COPY_TO_X, 0, 0, 0);
        put(program, LOAD_BYTE, 0, 0, 2);
        put(program, OR_X, 0, 0, 0);
        put(program, COPY_TO_X, 0, 0, 0);
        put(program, LOAD_HALF_PAST_X, 0, 0, AirFrame.ADDRESS_AT);
        return program;
    }

    private static ByteBuffer streamFilter(List<Integer> channelIds) {
        int channels = channelIds.size();
        ByteBuffer program = loadAddressPrefix(6 + channels);
        put(program, JUMP_IF_EQUAL, 0, channels + 4, AirFrame.ADDRESS_PREFIX);
        put(program, LOAD_WORD_PAST_X, 0, 0, AirFrame.ADDRESS_AT + 2);
        for (int at = 0; at < channels; at++) {
            put(program, JUMP_IF_EQUAL, channels - at + 1, 0, channelIds.get(at));
        }
        put(program, LOAD_BYTE_PAST_X, 0, 0, PACKET_TYPE_AT);
        put(program, JUMP_IF_EQUAL, 0, 1, ANNOUNCEMENT);
        put(program, RETURN, 0, 0, BatchReceiver.MAX_DATAGRAM_BYTES);
        put(program, RETURN, 0, 0, 0);
        return program;
    }

    private static void attach(Socket socket, ByteBuffer program) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(16).order(ByteOrder.nativeOrder());
        header.putShort(0, (short) (program.position() / INSTRUCTION_BYTES)).putLong(8, Libc.addressOf(program));
        try {
            if (Libc.setsockopt(socket.fd(), Socket.SOL_SOCKET, SO_ATTACH_FILTER, header.array(), 16) != 0) {
                throw new IOException("the kernel refused the capture filter: " + Libc.strerror(Libc.errno()));
            }
        } finally {
            Reference.reachabilityFence(program);
        }
    }

    private static void put(ByteBuffer program, int code, int skipIfTrue, int skipIfFalse, int operand) {
        program.putShort((short) code)
                .put((byte) skipIfTrue)
                .put((byte) skipIfFalse)
                .putInt(operand);
    }
}
