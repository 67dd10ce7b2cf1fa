package tributary.node.internal.panel;

import static java.util.Objects.requireNonNullElse;

import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tributary.device.internal.hotspot.Hotspot;
import tributary.device.internal.wifi.Adapters;
import tributary.media.internal.alert.Alert;
import tributary.media.internal.alert.Alerts;
import tributary.node.internal.api.SetupCode;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.core.Problems;
import tributary.node.internal.mesh.MeshWatch;
import tributary.node.internal.setup.FactoryReset;
import tributary.node.internal.setup.HotspotSwitch;

/** The panel's controls on a running node. Features that start after the panel are looked up at each use. */
record NodeControls(NodeContext node) implements DeviceControls {
    /** No phone is on these. */
    private static final Set<String> OWN_INTERFACES = Set.of("bat0", Adapters.PAIRING_INTERFACE, "gs-wfb");

    @Override
    public List<MeshMenu.Neighbor> neighbors() {
        return node.require(MeshWatch.class).picture().tables().neighbors().stream()
                .map(heard -> new MeshMenu.Neighbor(requireNonNullElse(heard.deviceId(), heard.mac()), heard.tq()))
                .toList();
    }

    @Override
    public Optional<String> setupCode() {
        return node.require(SetupCode.class).current();
    }

    @Override
    public List<String> problems() {
        return node.problems().current().stream().map(Problems.Entry::text).toList();
    }

    @Override
    public Optional<String> alert() {
        return node.find(Alerts.class).flatMap(Alerts::mostUrgent).map(Alert::text);
    }

    @Override
    public void acknowledgeAlerts() {
        node.find(Alerts.class).ifPresent(Alerts::acknowledgeAll);
    }

    @Override
    public Hotspot.Status hotspot() {
        return node.require(HotspotSwitch.class).status();
    }

    @Override
    public CompletionStage<?> turnHotspot(boolean on) {
        return CompletableFuture.runAsync(
                () -> node.require(HotspotSwitch.class).turn(on));
    }

    @Override
    public List<String> consoleAddresses() {
        String port = ":" + node.settings().port("api.port");
        if (!node.bind().isAnyLocalAddress()) {
            return List.of(node.bind().getHostAddress() + port);
        }
        try {
            return NetworkInterface.networkInterfaces()
                    .filter(network -> !OWN_INTERFACES.contains(network.getName()))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
                    .map(address -> address.getHostAddress() + port)
                    .toList();
        } catch (SocketException noInterfaces) {
            return List.of();
        }
    }

    @Override
    public CompletionStage<?> factoryReset() {
        return CompletableFuture.runAsync(() -> node.require(FactoryReset.class).begin());
    }
}
