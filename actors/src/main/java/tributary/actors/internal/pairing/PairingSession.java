package tributary.actors.internal.pairing;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.protocol.internal.pairing.Invite;
import tributary.protocol.internal.pairing.JoinRequest;
import tributary.protocol.internal.pairing.PairingKey;
import tributary.protocol.internal.pairing.Receipt;

/** The receiver's side of one request: a receipt for each repeat until it is approved, and the invite from then on. */
final class PairingSession extends AbstractBehavior<PairingSession.Command> {
    private static final Duration SECOND_COPY_AFTER = Duration.ofMillis(100);

    sealed interface Command {}

    record Asked(InetSocketAddress sender) implements Command {}

    /** Runs {@code sent} after the second copy. */
    record Deliver(Invite invite, Runnable sent) implements Command {}

    private record SendAgain(InetSocketAddress target, Runnable sent) implements Command {}

    private final JoinRequest request;
    private final PairingKey key;
    private final DatagramPort port;
    private InetSocketAddress relay;
    private Optional<byte[]> sealedInvite = Optional.empty();
    private int copiesDue;

    static Behavior<Command> create(JoinRequest request, InetSocketAddress sender, PairingKey key, DatagramPort port) {
        return Behaviors.setup(context -> new PairingSession(context, request, sender, key, port));
    }

    private PairingSession(
            ActorContext<Command> context,
            JoinRequest request,
            InetSocketAddress sender,
            PairingKey key,
            DatagramPort port) {
        super(context);
        this.request = request;
        this.relay = sender;
        this.key = key;
        this.port = port;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Asked.class, this::onAsked)
                .onMessage(Deliver.class, deliver -> {
                    sealedInvite = Optional.of(key.seal(deliver.invite(), request.key()));
                    return sendTwice(deliver.sent());
                })
                .onMessage(SendAgain.class, again -> {
                    sealedInvite.ifPresent(invite -> port.send(invite, again.target()));
                    copiesDue--;
                    again.sent().run();
                    return this;
                })
                .build();
    }

    private Behavior<Command> onAsked(Asked asked) {
        relay = asked.sender();
        if (sealedInvite.isPresent()) {
            // An invite is ten times a request's size, so repeats get one pair of them at a time.
            return copiesDue == 0 ? sendTwice(() -> {}) : this;
        }
        if (request.repeats()) {
            port.send(new Receipt(key.publicKey()).toBytes(), relay);
        }
        return this;
    }

    private Behavior<Command> sendTwice(Runnable sent) {
        sealedInvite.ifPresent(invite -> port.send(invite, relay));
        copiesDue++;
        getContext().scheduleOnce(SECOND_COPY_AFTER, getContext().getSelf(), new SendAgain(relay, sent));
        return this;
    }
}
