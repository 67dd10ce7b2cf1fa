package tributary.actors.internal.pairing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import tributary.dataplane.internal.support.DatagramPort;

/** Stands between one relay and its receiver, and loses datagrams in both directions. */
final class LossyPath implements AutoCloseable {
    final InetSocketAddress address;
    final AtomicInteger invitesToLose = new AtomicInteger();

    private final InetSocketAddress receiver;
    private final double loss;
    private final Random random = new Random(4096);
    private final DatagramPort port;
    private InetSocketAddress relay;

    LossyPath(InetAddress own, InetSocketAddress receiver, double loss) throws IOException {
        this.address = new InetSocketAddress(own, 15801);
        this.receiver = receiver;
        this.loss = loss;
        this.port = new DatagramPort("pairing", address).listen(this::pass);
    }

    private void pass(byte[] datagram, InetSocketAddress sender) {
        boolean answer = sender.equals(receiver);
        relay = answer ? relay : sender;
        boolean invite = answer && datagram.length > 200;
        if ((!invite || invitesToLose.getAndDecrement() <= 0) && random.nextDouble() >= loss) {
            port.send(datagram, answer ? relay : receiver);
        }
    }

    @Override
    public void close() {
        port.close();
    }
}
