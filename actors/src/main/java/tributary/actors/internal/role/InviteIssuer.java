package tributary.actors.internal.role;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tributary.actors.internal.pairing.PairingAuthority;
import tributary.actors.internal.pairing.WindowStatus;
import tributary.actors.internal.registry.RelayRegistry;
import tributary.actors.internal.registry.Roster;
import tributary.config.internal.StationSettings;
import tributary.config.internal.tls.Credentials;
import tributary.device.internal.mesh.MeshNetwork;
import tributary.protocol.internal.link.Link;
import tributary.protocol.internal.pairing.Invite;

/** Turns an approval into a stored pairing and its invite. */
record InviteIssuer(
        RoleContext rig, Assignment.Receiver receiver, ActorRef<RelayRegistry.Command> registry, Scheduler scheduler)
        implements PairingAuthority {
    @Override
    public Roster roster() {
        return rig.board().standing.roster();
    }

    @Override
    public CompletionStage<Invite> admit(String deviceId, InetAddress relay) {
        return Asks.<RelayRegistry.Command, Roster>ask(
                        registry, replyTo -> new RelayRegistry.Pair(deviceId, replyTo), scheduler)
                .thenApply(roster ->
                        invite(deviceId, Objects.requireNonNull(roster.paired().get(deviceId)), relay));
    }

    private Invite invite(String deviceId, Roster.Pairing pairing, InetAddress relay) {
        StationSettings settings = rig.tuner().settings();
        MeshNetwork network = rig.node().network();
        Credentials credentials = receiver.authority().issue(deviceId, pairing.serial());
        long wallMs = rig.node().clock().wallMs();
        return new Invite(
                rig.board().post.meshId().orElse(receiver.mesh().id()),
                receiver.mesh().pskHex(),
                settings.droneChannel(),
                rig.tuner()
                        .key()
                        .filter(key -> settings.shareDroneKey())
                        .map(key -> HexFormat.of().formatHex(key.bytes()))
                        .orElse(""),
                network.receiverAddress()
                        .or(() -> network.address(Optional.of(relay)))
                        .orElse(rig.node().bind())
                        .getHostAddress(),
                Link.PORT,
                wallMs,
                wallMs + Invite.LIFETIME.toMillis(),
                settings.meshChannel(),
                settings.meshCarrier(),
                new Invite.Enrolment(
                        receiver.authority().linkKeyHex(pairing.serial()),
                        pairing.hostNumber(),
                        credentials.authorityKey(),
                        credentials.certificate(),
                        credentials.privateKey()));
    }

    @Override
    public void post(WindowStatus status, long closesMs) {
        rig.board().window = nowMs -> status.open() ? status.withRemainingMs(Math.max(0, closesMs - nowMs)) : status;
    }

    @Override
    public void countDrop(String reason) {
        rig.board().pairingDrops.merge(reason, 1L, Long::sum);
    }
}
