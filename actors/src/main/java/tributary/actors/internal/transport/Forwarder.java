package tributary.actors.internal.transport;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.combine.Drops;
import tributary.actors.internal.net.Input;
import tributary.actors.internal.net.Pump;
import tributary.actors.internal.net.Sender;
import tributary.actors.internal.net.Socket;
import tributary.actors.internal.net.UdpInput;
import tributary.actors.internal.radio.Radio;
import tributary.actors.internal.relay.Address;
import tributary.actors.internal.relay.RelayEnd;
import tributary.config.internal.Forwarding;
import tributary.protocol.internal.link.LinkKey;

/** The actor that passes what a relay's radios hear to its receiver, on a thread of its own. */
public final class Forwarder {
    public sealed interface Command {}

    /** Says where the receiver is. The forwarder also follows it, if it is heard from another address. */
    public record SetReceiver(InetSocketAddress receiver) implements Command {}

    public record SetForwarding(Forwarding forwarding) implements Command {}

    private enum Turn implements Command {
        NEXT
    }

    public record Plan(Listening listening, String linkKeyHex, Forwarding forwarding, Duration reportEvery) {
        @Override
        public String toString() {
            return "Plan[" + listening + ", " + forwarding + "]";
        }
    }

    /** About 100 datagrams. What a slow mesh cannot take then waits in the outbox, where the oldest can be shed. */
    private static final int SEND_BUFFER_BYTES = 128 * 1024;

    private static final long BACKED_UP_TICK_NS = MILLISECONDS.toNanos(1);

    private final Drops drops = new Drops();
    private final InetAddress bind;
    private final Socket socket;
    private final MeshSocket mesh;
    private final RelayEnd relay;
    private final List<Radio> radios;
    private final Every reporting;
    private final Consumer<ForwardReport> onReport;
    private final Pump pump;
    private Address receiver = Address.NOWHERE;
    private @Nullable InetSocketAddress receiverAddress;

    private Forwarder(Plan plan, LinkKey key, Socket socket, Consumer<ForwardReport> onReport) throws IOException {
        long nowNs = System.nanoTime();
        this.socket = socket;
        this.onReport = onReport;
        bind = plan.listening().bind();
        mesh = new MeshSocket(socket, drops);
        reporting = new Every(plan.reportEvery(), nowNs);
        RelayEnd.Path path = new RelayEnd.Path(this::send, this::maxDatagramBytes);
        relay = new RelayEnd(
                key, plan.listening().channelIds(), plan.forwarding(), path, new SecureRandom(), drops, nowNs);
        radios = Radio.openAll(plan.listening(), Socket.RECEIVE_BUFFER_BYTES, relay, drops);
        List<Input> inputs = new ArrayList<>(radios);
        inputs.add(new UdpInput(socket, this::onMeshDatagram));
        pump = new Pump(inputs, this::afterBatch);
    }

    /** Opens the sockets, which close when the actor stops. {@code onReport} runs on its thread, and must not block. */
    public static Behavior<Command> open(Plan plan, Consumer<ForwardReport> onReport) throws IOException {
        LinkKey key = new LinkKey(plan.linkKeyHex());
        Socket socket = Socket.udp(plan.listening().bind(), 0).withSendBuffer(SEND_BUFFER_BYTES);
        try {
            Forwarder forwarder = new Forwarder(plan, key, socket, onReport);
            return Pumping.behavior(Command.class, Turn.NEXT, forwarder.pump, forwarder::onCommand);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    public static Props props() {
        return Pumping.props();
    }

    private void onCommand(Command command) {
        if (command instanceof SetReceiver set && !set.receiver().isUnresolved()) {
            receiverAddress = set.receiver();
            receiver = mesh.addressOf(
                    socket.nameOf(set.receiver()), set.receiver().getAddress().getHostAddress());
        } else if (command instanceof SetForwarding set) {
            relay.setForwarding(set.forwarding());
        }
    }

    private void onMeshDatagram(ByteBuffer datagram, Sender sender, long nowNs) {
        if (relay.onDatagram(datagram, nowNs)) {
            Address from = mesh.addressOf(sender).keep(receiver);
            if (!from.equals(receiver)) {
                receiver = from;
                receiverAddress = sender.address();
            }
        }
    }

    private void send(ByteBuffer datagram) {
        receiver.send(datagram);
    }

    private int maxDatagramBytes() {
        return receiverAddress == null ? 0 : Socket.maxDatagramBytes(bind, receiverAddress);
    }

    private long afterBatch(long nowNs) {
        long idleNs = receiverAddress == null ? Long.MAX_VALUE : relay.poll(nowNs);
        boolean isBackedUp = mesh.flush();
        if (reporting.isDue(nowNs)) {
            onReport.accept(relay.report(
                    radios.stream().map(radio -> radio.report(nowNs)).toList(), receiver.host(), nowNs));
        }
        return Math.min(isBackedUp ? BACKED_UP_TICK_NS : idleNs, reporting.remainingNs(nowNs));
    }
}
