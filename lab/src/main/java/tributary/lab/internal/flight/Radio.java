package tributary.lab.internal.flight;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import tributary.lab.internal.hosts.Host;
import tributary.node.internal.demo.Fading;

/** What one host hears of the drone. It arrives on the host's own loopback, so no fault of the mesh touches it. */
public final class Radio {
    public static final int PORT = 5700;

    private static final InetSocketAddress ADDRESS = new InetSocketAddress(InetAddress.getLoopbackAddress(), PORT);

    private final int bit;
    private final Fading fading;
    private final DatagramChannel channel;
    private volatile double loss;

    Radio(int bit, Host host, Fading fading, double loss) throws IOException {
        this.bit = bit;
        this.fading = fading;
        this.loss = loss;
        channel = host.inside().call(DatagramChannel::open);
    }

    /** This radio in the ledger's masks. */
    public int bit() {
        return bit;
    }

    /** The share of frames lost from now on, from 0 to 1. */
    public void setLoss(double loss) {
        this.loss = loss;
    }

    boolean hearsNext() {
        return fading.hears(loss);
    }

    void deliver(byte[] datagram, int length) throws IOException {
        channel.send(ByteBuffer.wrap(datagram, 0, length), ADDRESS);
    }

    void close() throws IOException {
        channel.close();
    }
}
