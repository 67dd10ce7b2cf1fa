package tributary.media.internal.rtsp;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import tributary.media.internal.broadcast.ViewerCounts;
import tributary.media.internal.broadcast.Wire;
import tributary.protocol.internal.rtp.Rtcp;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtsp.TransportHeader;

/** One track of a session: its packets' way to the player, over the connection or from two UDP ports, and its reports. */
final class RtspTrack implements Wire, Closeable {
    private static final int SEND_BUFFER_BYTES = 1 << 20;
    private static final int TRIES_FOR_PORTS = 64;

    final int ssrc = ThreadLocalRandom.current().nextInt();
    private final ControlChannel control;
    private final TransportHeader transport;
    private final ViewerCounts counts;
    /** RTP's and RTCP's; none for TCP. */
    private final List<DatagramChannel> sockets;

    private int packets;
    private int payloadBytes;

    RtspTrack(ControlChannel control, TransportHeader transport, ViewerCounts counts) throws IOException {
        this.control = control;
        this.transport = transport;
        this.counts = counts;
        sockets = transport.interleaved() ? List.of() : bindPair(control.node());
        for (DatagramChannel socket : sockets) {
            socket.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES).configureBlocking(false);
            control.listenTo(socket);
        }
    }

    String transportHeader() {
        return transport.header(sockets.isEmpty() ? 0 : sockets.get(0).socket().getLocalPort(), ssrc);
    }

    @Override
    public boolean send(ByteBuffer packet) throws IOException {
        int bytes = packet.remaining() - RtpPacket.HEADER_BYTES;
        boolean sent = send(0, transport.rtp(), packet);
        packets += sent ? 1 : 0;
        payloadBytes += sent ? bytes : 0;
        return sent;
    }

    void report(long wallMs, long timestamp) throws IOException {
        if (packets != 0) {
            send(1, transport.rtcp(), Rtcp.senderReport(ssrc, wallMs, (int) timestamp, packets, payloadBytes));
        }
    }

    private boolean send(int socket, int destination, ByteBuffer packet) throws IOException {
        if (transport.interleaved()) {
            return control.interleave(destination, packet);
        }
        try {
            return sockets.get(socket).send(packet, new InetSocketAddress(control.viewer(), destination)) > 0;
        } catch (IOException e) {
            // A packet that the network refuses is lost like any other.
            counts.failedSends.increment();
            return true;
        }
    }

    /** An even port and the one above, as players expect. */
    private static List<DatagramChannel> bindPair(InetAddress address) throws IOException {
        for (int i = 0; i < TRIES_FOR_PORTS; i++) {
            DatagramChannel first = DatagramChannel.open();
            DatagramChannel second = DatagramChannel.open();
            try {
                int port =
                        first.bind(new InetSocketAddress(address, 0)).socket().getLocalPort();
                second.bind(new InetSocketAddress(address, port ^ 1));
                return port % 2 == 0 ? List.of(first, second) : List.of(second, first);
            } catch (BindException e) {
                first.close();
                second.close();
            }
        }
        throw new BindException("no two neighbouring UDP ports are free");
    }

    @Override
    public void close() throws IOException {
        for (DatagramChannel socket : sockets) {
            socket.close();
        }
    }
}
