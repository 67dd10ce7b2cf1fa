package tributary.actors.internal.role;

import java.io.IOException;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import tributary.actors.internal.cluster.ClusterRunner;
import tributary.config.internal.Role;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Refusal.Code;
import tributary.device.internal.mesh.MeshNetwork;
import tributary.device.internal.mesh.MeshProfile;
import tributary.protocol.internal.pairing.Invite;
import tributary.protocol.wfb.GroundKey;

/** The slow steps before a role can run, taken while the role before it still gives video. They block, and may refuse. */
record Preparations(RoleContext rig) {
    private static final long LISTEN_FOR_TWIN_MS = 2000;

    interface Step<T> {
        T run() throws IOException;
    }

    interface Write {
        void run() throws IOException;
    }

    /** Runs a step, and refuses with that code if it fails. */
    static <T> T attempt(Code code, Step<T> step) {
        try {
            return step.run();
        } catch (IOException e) {
            throw new Refusal(code, Failures.describe(e));
        }
    }

    static void store(Write write) {
        try {
            write.run();
        } catch (IOException e) {
            throw new Refusal(Code.STORAGE_FAILED, "cannot store the change: " + Failures.describe(e));
        }
    }

    static void requireCapable(MeshNetwork network) {
        if (!network.capable()) {
            throw new Refusal(
                    Code.MESH_NOT_CAPABLE,
                    "this device has no adapter for the mesh; plug in a second USB WiFi adapter, or set mesh = ip");
        }
    }

    Assignment load(Role role) {
        MeshFiles files = rig.files();
        if (role == Role.RELAY && !files.isPaired()) {
            throw new Refusal(Code.NOT_PAIRED, "this node is not paired with a receiver; run 'tributary mesh join'");
        } else if (role == Role.RECEIVER && files.isPaired()) {
            throw new Refusal(
                    Code.RECEIVER_EXISTS,
                    "this node is paired to mesh " + files.meshId().orElse("(unknown)") + ", which already has a"
                            + " receiver. To found a mesh of its own, run 'tributary mesh leave' first");
        }
        return switch (role) {
            case DIRECT -> Assignment.DIRECT;
            case RELAY -> attempt(Code.STORAGE_FAILED, files::asRelay);
            case RECEIVER -> attempt(Code.STORAGE_FAILED, files::asReceiver);
        };
    }

    /** Brings the mesh up for the assignment, or down. */
    void setNetwork(Assignment assignment) {
        Optional<MeshProfile> profile = assignment.profile(rig.tuner().settings());
        if (profile.isEmpty()) {
            rig.node().network().down();
            return;
        }
        try {
            rig.node().network().up(profile.get());
        } catch (IOException e) {
            throw new Refusal(Code.MESH_FAILED, "the mesh cannot come up: " + Failures.describe(e));
        }
    }

    /** For a node that is no member yet, and whose mesh is up. */
    void checkPlace(Assignment assignment) {
        InetAddress own =
                rig.node().network().address(Optional.empty()).orElse(rig.node().bind());
        try {
            ClusterRunner.checkPort(own);
        } catch (IOException e) {
            throw new Refusal(Code.BIND_FAILED, Failures.describe(e));
        }
        if (assignment instanceof Assignment.Receiver receiver
                && receiver.origin() != Assignment.Origin.FOUNDED
                && rig.tuner().settings().mdns()) {
            refuseIfTwin(receiver.mesh(), own);
        }
    }

    private void refuseIfTwin(MeshSecret mesh, InetAddress own) {
        long endsMs = rig.node().nowMs() + LISTEN_FOR_TWIN_MS;
        try (var search = rig.node().discovery().search(own)) {
            while (rig.node().nowMs() < endsMs) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
                ReceiverAdvertiser.objection(search, own, mesh::vouchesFor).ifPresent(reason -> {
                    throw new Refusal(Code.RECEIVER_EXISTS, reason);
                });
            }
        }
    }

    /** Moves the mesh to another id, channel or carrier, and back if it does not come up there. */
    Assignment reconfigure(Assignment current, MeshConfig wanted) {
        StationSettings settings = rig.tuner().settings();
        var before = new MeshConfig(rig.files().meshId().orElse(null), settings.meshChannel(), settings.meshCarrier());
        try {
            return configure(current, wanted);
        } catch (Refusal refusal) {
            configure(current, before);
            throw refusal;
        }
    }

    private Assignment configure(Assignment current, MeshConfig config) {
        store(() -> {
            rig.tuner().change(Map.of("mesh-channel", config.channel(), "mesh-carrier", config.carrier()));
            if (config.meshId() != null) {
                rig.files().writeMeshId(config.meshId());
            }
        });
        Assignment moved = load(current.role());
        setNetwork(moved);
        return moved;
    }

    /** Stores an invite. A name that the operator gave for the receiver is kept, since its address may change. */
    void enrol(Invite invite, Optional<String> givenHost) {
        try {
            String host =
                    givenHost.filter(name -> !StationSettings.isAddress(name)).orElse(invite.receiverMdnsHost());
            var receiver = new MeshFiles.Receiver(host, invite.receiverMdnsPort());
            Map<String, ?> settings = Map.of(
                    "drone-channel", StationSettings.checkChannel(invite.droneChannel()),
                    "mesh-channel", StationSettings.checkChannel(invite.meshChannel()),
                    "mesh-carrier", StationSettings.checkCarrier(invite.meshCarrier()));
            rig.files().enrol(rig.node().deviceId(), invite, receiver);
            rig.tuner().change(settings);
            if (!invite.wfbRxKey().isEmpty()) {
                rig.tuner().setKey(GroundKey.of(HexFormat.of().parseHex(invite.wfbRxKey())));
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new Refusal(Code.JOIN_FAILED, "the invite cannot be kept: " + Failures.describe(e));
        }
    }
}
