package tributary.device.internal.batman;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tributary.dataplane.internal.carrier.BeaconListener;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Phy;

/** Looks with an idle adapter for a receiver whose pairing window is open, on each carrier that the adapter can use. */
record ReceiverScan(MeshHost host, Adapter adapter, Phy phy) {
    /** Five beacons. */
    private static final Duration LISTEN_FOR = Duration.ofMillis(250);

    /** Joins the receiver's pairing network. What it returns must be run before the adapter is released. */
    Runnable join() throws IOException {
        List<Integer> allowed = phy.sendingFrequencies();
        // The default channel is the first; a short look there usually spares the long one.
        for (List<Integer> frequencies : List.of(allowed.stream().limit(1).toList(), allowed)) {
            Optional<Runnable> joined = joinMeshPoint(frequencies);
            if (joined.isEmpty()) {
                joined = joinRaw(frequencies);
            }
            if (joined.isPresent()) {
                return joined.get();
            }
        }
        throw new IOException("no receiver in range has its pairing window open; run \"tributary mesh accept\" on it, "
                + "and check that country is set on this node"
                + (phy.modes().contains(Phy.MESH_POINT)
                        ? ""
                        : ". " + adapter.name() + " has no 802.11s, so the receiver's mesh-carrier must be raw"));
    }

    private Optional<Runnable> joinMeshPoint(List<Integer> frequencies) throws IOException {
        if (!canLook(Phy.MESH_POINT, frequencies)) {
            return Optional.empty();
        }
        host.wifi().restartAs(adapter.name(), "type", "managed");
        var mesh = new PairingMesh(host);
        OptionalInt mhz = mesh.scan(adapter, frequencies);
        if (mhz.isEmpty()) {
            return Optional.empty();
        }
        mesh.joinWith(adapter, mhz.getAsInt());
        return Optional.of(() -> {});
    }

    private Optional<Runnable> joinRaw(List<Integer> frequencies) throws IOException {
        OptionalInt mhz = canLook(Phy.MONITOR, frequencies) ? listen(frequencies) : OptionalInt.empty();
        if (mhz.isEmpty()) {
            return Optional.empty();
        }
        var radio = new RawRadio(host, adapter, mhz.getAsInt());
        try {
            radio.openPairing(false);
            return Optional.of(radio::close);
        } catch (IOException e) {
            radio.close();
            throw e;
        }
    }

    private OptionalInt listen(List<Integer> frequencies) throws IOException {
        RawRadio.startMonitor(host, adapter);
        try (var listener = new BeaconListener(adapter.name())) {
            for (int mhz : frequencies) {
                RawRadio.tune(host, adapter, mhz);
                OptionalInt announced = listener.listen(LISTEN_FOR);
                // Anyone can send a beacon, and must not lead this node to a frequency on which it may not send.
                if (announced.isPresent() && phy.sendingFrequencies().contains(announced.getAsInt())) {
                    return announced;
                }
            }
        }
        return OptionalInt.empty();
    }

    private boolean canLook(String mode, List<Integer> frequencies) {
        return phy.modes().contains(mode) && !frequencies.isEmpty();
    }
}
