package tributary.device.internal.batman;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.device.internal.mesh.MeshNetwork;
import tributary.device.internal.mesh.MeshProfile;
import tributary.device.internal.mesh.PairingNetwork;
import tributary.device.internal.system.Macs;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.HostSettings;
import tributary.device.internal.wifi.MeshAdapters;
import tributary.device.internal.wifi.Phy;
import tributary.device.internal.wifi.Wifi;

/** batman-adv over 802.11s or IBSS. bat0 keeps its address while the adapter is unplugged, so sockets stay valid. */
public final class BatmanNetwork implements MeshNetwork {
    private static final Logger LOG = LoggerFactory.getLogger(BatmanNetwork.class);
    private static final String IBSS = "ibss";
    private static final int RECEIVER_NUMBER = 1;

    /** Room for batman-adv's headers around a full-size packet. */
    private static final String CARRIER_MTU = "1560";

    private static final String BY_CABLE = "connect the two nodes by Ethernet or any other network, and run "
            + "\"tributary mesh join --receiver ADDRESS\" on the relay";

    private final HostSettings settings;
    private final Path runDirectory;
    private final Adapters adapters;
    private final Tools tools;
    private final MeshAdapters meshAdapters;
    private final Wifi wifi;
    private final Batctl batctl;
    private final PairingMesh pairingMesh;

    private volatile @Nullable MeshProfile profile;
    private volatile @Nullable Carrier carrier;
    private @Nullable String claimedAdapter;
    private @Nullable Object pairingTicket;

    public BatmanNetwork(HostSettings settings, Path runDirectory, Adapters adapters, Tools tools) {
        this.settings = settings;
        this.runDirectory = runDirectory;
        this.adapters = adapters;
        this.tools = tools;
        this.meshAdapters = new MeshAdapters(settings, adapters, tools);
        this.wifi = new Wifi(tools, settings.country());
        this.batctl = new Batctl(tools);
        this.pairingMesh = new PairingMesh(tools, wifi);
    }

    @Override
    public boolean capable() {
        return !meshAdapters.candidates().isEmpty();
    }

    @Override
    public synchronized void up(MeshProfile wanted) throws IOException {
        MeshProfile before = profile;
        if (wanted.equals(before) && state().up()) {
            return;
        }
        leaveAir();
        Adapter adapter = claim(wanted.carrier().equals(IBSS) ? Phy.IBSS : Phy.MESH_POINT);
        int mhz = Phy.of(adapter, tools).sendingMhz(wanted.channel());
        if (before == null || before.hostNumber() != wanted.hostNumber() || !adapters.exists(Batctl.INTERFACE)) {
            batctl.create(settings.algorithm(), settings.meshAddress(wanted.hostNumber()));
        }
        profile = wanted;
        Carrier joined = join(adapter, wanted, mhz);
        try {
            if (!tools.attempt("ip", "link", "set", "dev", adapter.name(), "mtu", CARRIER_MTU)) {
                LOG.warn("{} refuses an MTU of {}; full-size packets will be split", adapter.name(), CARRIER_MTU);
            }
            batctl.attach(adapter.name());
        } catch (IOException e) {
            joined.supplicant().ifPresent(Supplicant::close);
            throw e;
        }
        carrier = joined;
        LOG.info("Mesh {} is up on {}, channel {}", wanted.meshId(), adapter.name(), wanted.channel());
    }

    @Override
    public synchronized void down() {
        boolean used = profile != null || claimedAdapter != null;
        leaveAir();
        profile = null;
        if (used) {
            batctl.destroy();
        }
    }

    @Override
    public State state() {
        Carrier now = carrier;
        MeshProfile joined = profile;
        return new State(
                now != null && now.works(adapters) && adapters.exists(Batctl.INTERFACE),
                now == null ? null : now.adapter().name(),
                joined == null ? null : Batctl.INTERFACE,
                joined == null ? "802.11s" : joined.carrier());
    }

    @Override
    public Optional<InetAddress> address(Optional<InetAddress> peer) {
        return Optional.ofNullable(profile).map(joined -> settings.meshAddress(joined.hostNumber()));
    }

    @Override
    public Optional<InetAddress> receiverAddress() {
        return Optional.of(settings.meshAddress(RECEIVER_NUMBER));
    }

    /** What the other nodes' tables call this one: its adapter's MAC, not bat0's. */
    public Optional<String> originator() {
        return Optional.ofNullable(carrier).map(now -> now.adapter().mac());
    }

    @Override
    public synchronized PairingNetwork openPairing() {
        Carrier now = carrier;
        if (now == null) {
            return byCableOnly("the mesh is not up");
        }
        try {
            pairingMesh.openBeside(now, true);
            return new PairingNetwork(List.of(), releaseBy(pairingMesh::close), Optional.empty());
        } catch (IOException e) {
            pairingMesh.close();
            return byCableOnly(now.adapter().name() + " cannot hold a second interface (" + e.getMessage() + ")");
        }
    }

    @Override
    public synchronized PairingNetwork reachPairing() throws IOException {
        Carrier now = carrier;
        Runnable undo = now == null ? this::leaveAir : pairingMesh::close;
        try {
            if (now == null) {
                pairingMesh.seekWith(claim(Phy.MESH_POINT));
            } else {
                pairingMesh.openBeside(now, false);
            }
            return new PairingNetwork(List.of(PairingMesh.RECEIVER), releaseBy(undo), Optional.empty());
        } catch (IOException e) {
            undo.run();
            throw new IOException(e.getMessage() + "; or " + BY_CABLE, e);
        }
    }

    private static PairingNetwork byCableOnly(String reason) {
        String notice = "Pairing over the air is not possible: " + reason + ". Instead, " + BY_CABLE + ".";
        LOG.warn("{}", notice);
        return new PairingNetwork(List.of(), () -> {}, Optional.of(notice));
    }

    /** A release that comes after the adapter has gone on to other work must do nothing. */
    private Runnable releaseBy(Runnable undo) {
        var ticket = new Object();
        pairingTicket = ticket;
        return () -> {
            synchronized (this) {
                if (ticket.equals(pairingTicket)) {
                    pairingTicket = null;
                    undo.run();
                }
            }
        };
    }

    private Adapter claim(String mode) throws IOException {
        Adapter adapter = meshAdapters.choose(mode);
        claimedAdapter = adapter.name();
        Supplicant.endOrphan(runDirectory);
        pairingMesh.close();
        batctl.detach(adapter.name());
        wifi.claim(adapter.name());
        // NetworkManager scans under a random MAC, and puts the adapter's own back when it lets go.
        return adapters.find(adapter.name()).orElse(adapter);
    }

    private Carrier join(Adapter adapter, MeshProfile wanted, int mhz) throws IOException {
        String name = adapter.name();
        if (!wanted.carrier().equals(IBSS)) {
            wifi.restartAs(name, "type", "managed");
            return new Carrier(adapter, mhz, Optional.of(Supplicant.join(name, wanted, mhz, runDirectory, tools)));
        }
        LOG.warn("The mesh runs on IBSS, which is open: anyone in range can join it and use its gateways");
        wifi.restartAs(name, "type", IBSS);
        // With a fixed cell id, nodes that start apart do not form cells of their own.
        String cell = Macs.derivedFrom(wanted.meshId());
        tools.run("iw", "dev", name, IBSS, "join", wanted.meshId(), Integer.toString(mhz), "HT20", "fixed-freq", cell);
        return new Carrier(adapter, mhz, Optional.empty());
    }

    private void leaveAir() {
        Carrier old = carrier;
        carrier = null;
        pairingTicket = null;
        if (old != null) {
            batctl.detach(old.adapter().name());
            old.supplicant().ifPresent(Supplicant::close);
        }
        if (claimedAdapter != null) {
            wifi.release(claimedAdapter);
            pairingMesh.close();
            claimedAdapter = null;
        }
    }
}
