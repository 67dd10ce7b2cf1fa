package tributary.device.internal.hotspot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.AtomicFiles;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.Threads;
import tributary.device.internal.mesh.IpNetwork;
import tributary.device.internal.system.Firewall;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapter;

/** The hotspot while it is on the air on one adapter. Closing it undoes everything. */
final class AccessPoint implements AutoCloseable {
    static final String HOST_NAME = "tributary";

    private static final Logger LOG = LoggerFactory.getLogger(AccessPoint.class);

    private final Adapter adapter;
    private final HotspotSettings settings;
    private final Hotspot.Host host;
    private final List<Daemon> daemons = new ArrayList<>();
    private Optional<JmDNS> name = Optional.empty();

    private AccessPoint(Adapter adapter, HotspotSettings settings, Hotspot.Host host) {
        this.adapter = adapter;
        this.settings = settings;
        this.host = host;
    }

    static AccessPoint open(Adapter adapter, HotspotSettings settings, String password, Hotspot.Host host)
            throws IOException {
        var point = new AccessPoint(adapter, settings, host);
        try {
            point.start(password);
            return point;
        } catch (IOException | RuntimeException e) {
            point.close();
            throw e;
        }
    }

    /** Ends the programs of a node that was killed. */
    static void endOrphans(Hotspot.Host host) {
        Daemon.endOrphan("hostapd", configFile(host).toString());
        Daemon.endOrphan("dnsmasq", leaseOption(host));
    }

    /**
     * Phones reach this node at its address on the hotspot, and nothing else: neither what lies beyond it, nor its
     * addresses on the mesh and the tunnel.
     */
    static String firewallRules(String interfaceName, HotspotSettings settings) throws IOException {
        return """
                chain input {
                  type filter hook input priority filter;
                  iifname %1$s ip daddr { %2$s, %3$s, 224.0.0.251, 255.255.255.255 } accept
                  iifname %1$s drop
                }
                chain forward {
                  type filter hook forward priority filter;
                  iifname %1$s drop
                  oifname %1$s drop
                }
                """.formatted(Firewall.quote(Set.of(interfaceName)), settings.host(1), settings.host(255));
    }

    Adapter adapter() {
        return adapter;
    }

    boolean works() {
        return daemons.stream().allMatch(Daemon::isAlive)
                && host.adapters()
                        .find(adapter.name())
                        .filter(now -> now.index() == adapter.index() && now.up())
                        .isPresent();
    }

    @Override
    public void close() {
        name.ifPresent(dns -> Threads.named("mdns").newThread(() -> forget(dns)).start());
        daemons.forEach(Daemon::close);
        host.wifi().giveBack(adapter);
        firewall().remove();
    }

    private void start(String password) throws IOException {
        Tools tools = host.tools();
        String device = adapter.name();
        firewall().set(firewallRules(device, settings));
        if (host.adapters().isBlocked(adapter)) {
            host.wifi().liftBlock();
        }
        host.wifi().claim(device);
        AtomicFiles.writeSecret(configFile(host), hostapdConfig(password).getBytes(UTF_8));
        try {
            daemons.add(Daemon.start(
                    tools, "AP-ENABLED", "hostapd", configFile(host).toString()));
        } finally {
            Files.deleteIfExists(configFile(host));
        }
        tools.run("ip", "address", "replace", settings.host(1) + "/24", "broadcast", "+", "dev", device);
        // Only in this mode does it keep its user, which the service may not change. It forwards no query.
        daemons.add(Daemon.start(
                tools,
                "DHCP, IP range",
                "dnsmasq",
                "--no-daemon",
                "--conf-file=/dev/null",
                "--interface=" + device,
                "--except-interface=lo",
                "--bind-interfaces",
                "--no-resolv",
                "--no-hosts",
                "--host-record=" + HOST_NAME + ".local," + settings.host(1),
                "--local=/local/",
                "--dhcp-range=" + settings.host(10) + "," + settings.host(250) + ",12h",
                "--dhcp-authoritative",
                "--no-ping",
                leaseOption(host)));
        announce();
    }

    private String hostapdConfig(String password) {
        return """
                interface=%s
                ssid2=%s
                utf8_ssid=1
                hw_mode=g
                channel=%s
                ieee80211n=1
                wmm_enabled=1
                auth_algs=1
                wpa=2
                wpa_key_mgmt=WPA-PSK
                rsn_pairwise=CCMP
                wpa_passphrase=%s
                """.formatted(
                        adapter.name(),
                        HexFormat.of().formatHex(settings.ssid().getBytes(UTF_8)),
                        settings.channel(),
                        password);
    }

    /** Apple's devices ask for a .local name by mDNS only. Without it the address still works. */
    private void announce() {
        // For an address that no interface has, JmDNS would announce on the default route's.
        if (IpNetwork.interfaceOf(settings.address()).isEmpty()) {
            return;
        }
        try {
            JmDNS dns = JmDNS.create(settings.address(), HOST_NAME);
            name = Optional.of(dns);
            dns.registerService(ServiceInfo.create("_http._tcp.local.", "Tributary", host.consolePort(), "path=/"));
        } catch (IOException e) {
            LOG.warn("The hotspot has no mDNS: {}", Failures.describe(e));
        }
    }

    /** It takes seconds. */
    private static void forget(JmDNS dns) {
        try {
            dns.close();
        } catch (IOException e) {
            LOG.debug("mDNS did not close", e);
        }
    }

    private Firewall firewall() {
        return new Firewall(host.tools(), "inet tributary_hotspot");
    }

    private static Path configFile(Hotspot.Host host) {
        return host.home().run().resolve("hostapd.conf");
    }

    private static String leaseOption(Hotspot.Host host) {
        return "--dhcp-leasefile=" + host.home().run().resolve("hotspot.leases");
    }
}
