package tributary.device.internal.hotspot;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.Home;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.dataplane.internal.support.Problem;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.HostSettings;
import tributary.device.internal.wifi.Wifi;

/** Keeps the hotspot on the air while it is switched on. Off, it has no thread. */
public final class Hotspot implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Hotspot.class);
    private static final Duration LOOK_EVERY = Duration.ofSeconds(5);

    /** The device that it runs on. */
    public record Host(
            HostSettings settings, Adapters adapters, Tools tools, Home home, int consolePort, NodeClock clock) {
        Wifi wifi() {
            return new Wifi(tools, settings::country);
        }
    }

    public enum State {
        OFF,
        /** Switched on, and starting, or waiting for its adapter to be free. */
        WAITING,
        UP,
        FAILED
    }

    /**
     * The hotspot now.
     *
     * @param password null while it is off
     * @param url the console's, by name
     * @param reason why it is waiting or has failed
     */
    public record Status(
            State state,
            String ssid,
            @Nullable String password,
            String url,
            String address,
            @Nullable String adapter,
            @Nullable String reason) {
        public Status withoutPassword() {
            return new Status(state, ssid, null, url, address, adapter, reason);
        }

        /** What a phone's camera takes for a network to join. */
        public String joinCode() {
            return "WIFI:T:WPA;S:" + escape(ssid) + ";P:" + escape(requireNonNullElse(password, "")) + ";;";
        }

        private static String escape(String text) {
            return text.replaceAll("[\\\\;,:\"]", "\\\\$0");
        }
    }

    private final HotspotSettings settings;
    private final Host host;
    private volatile Status status;
    private volatile @Nullable String password;
    private @Nullable PeriodicTask task;
    private @Nullable AccessPoint point;

    public Hotspot(HotspotSettings settings, Host host) {
        this.settings = settings;
        this.host = host;
        this.status = describe(State.OFF, null, null);
    }

    public Status status() {
        return status;
    }

    public Optional<Problem> problem() {
        return Optional.of(status)
                .filter(now -> now.state() == State.FAILED)
                .map(now ->
                        new Problem("the hotspot is not up: " + now.reason(), "Fix that, or turn the hotspot off."));
    }

    /** Returns at once; {@link #status} tells the outcome. */
    public synchronized void open() {
        if (task == null) {
            var chooser = new HotspotAdapter(settings, host);
            status = describe(State.WAITING, null, "it is starting");
            task = new PeriodicTask("hotspot", LOOK_EVERY, () -> keepUp(chooser)).start();
        }
    }

    /** Returns when the adapter is given back. It can be opened again. */
    @Override
    public synchronized void close() {
        if (task != null) {
            task.close();
            task = null;
            closeAccessPoint();
            password = null;
            status = describe(State.OFF, null, null);
        }
    }

    /** It throws nothing, since a failed task is tried again each second and that would keep the adapter flapping. */
    private void keepUp(HotspotAdapter chooser) {
        if (point != null && point.works()) {
            return;
        }
        Status before = status;
        try {
            closeAccessPoint();
            String secret = password;
            if (secret == null) {
                AccessPoint.endOrphans(host);
                secret = settings.password().isPresent()
                        ? settings.password().get()
                        : OwnPassword.readOrMake(host.home().etc().resolve("hotspot.json"));
                password = secret;
            }
            point = AccessPoint.open(chooser.choose(host.clock().monotonicMs()), settings, secret, host);
            status = describe(State.UP, point.adapter().name(), null);
        } catch (IOException e) {
            status = describe(
                    e instanceof HotspotAdapter.InUse ? State.WAITING : State.FAILED, null, Failures.describe(e));
        }
        if (!status.equals(before)) {
            LOG.info(
                    "The hotspot {} is {}",
                    settings.ssid(),
                    status.state() == State.UP ? "up" : "not up: " + status.reason());
        }
    }

    private void closeAccessPoint() {
        if (point != null) {
            point.close();
            point = null;
        }
    }

    private Status describe(State state, @Nullable String adapter, @Nullable String reason) {
        String url = "http://" + AccessPoint.HOST_NAME + ".local:" + host.consolePort();
        return new Status(state, settings.ssid(), password, url, settings.host(1), adapter, reason);
    }
}
