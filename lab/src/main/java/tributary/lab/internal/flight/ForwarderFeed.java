package tributary.lab.internal.flight;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.Packets;

/** Sends a stock forwarder's datagrams to a port on loopback, where no fault of the mesh touches them. */
public final class ForwarderFeed implements Feed {
    private final DatagramChannel channel;
    private final InetSocketAddress target;
    private final byte[] header = new byte[ForwardHeader.BYTES];
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(ForwardHeader.BYTES + Packets.MAX_BYTES);

    public ForwarderFeed(DatagramChannel channel, int port) {
        this.channel = channel;
        target = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        var heard = new ForwardHeader();
        heard.reset(0, 5745, 1, 20);
        heard.addAntenna(0, -60, -90);
        heard.write(header, 0);
    }

    @Override
    public void deliver(byte[] packet, int length) throws IOException {
        channel.send(datagram.clear().put(header).put(packet, 0, length).flip(), target);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
