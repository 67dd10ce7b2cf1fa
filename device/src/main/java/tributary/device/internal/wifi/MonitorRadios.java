package tributary.device.internal.wifi;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.device.internal.system.Tools;

/**
 * Keeps adapters in monitor mode on the drone's channel, also after they are plugged in again. An interface that is no
 * WiFi device is left alone. Each has its own thread, so a driver that hangs holds up no other.
 */
public final class MonitorRadios implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MonitorRadios.class);
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);

    private record Tuning(int interfaceIndex, int channel) {}

    private final Adapters adapters;
    private final Tools tools;
    private final Wifi wifi;
    private final String width;
    private final List<PeriodicTask> chores;
    private volatile int channel;

    MonitorRadios(List<String> names, String width, Optional<String> country, Adapters adapters, Tools tools) {
        this.adapters = adapters;
        this.tools = tools;
        this.wifi = new Wifi(tools, country);
        this.width = width;
        this.chores = names.stream()
                .map(name -> new PeriodicTask("monitor:" + name, LOOK_EVERY, new Keeper(name)).start())
                .toList();
    }

    /** Nothing happens until {@link #tune} gives the channel. {@code width} is HT20, HT40+ or HT40-. */
    public static MonitorRadios keep(List<String> interfaceNames, String width, Optional<String> country) {
        return new MonitorRadios(interfaceNames, width, country, Adapters.present(), Tools.installed());
    }

    /** Does not block. */
    public void tune(int droneChannel) {
        channel = droneChannel;
        chores.forEach(PeriodicTask::wake);
    }

    @Override
    public void close() {
        chores.forEach(PeriodicTask::close);
    }

    private final class Keeper implements PeriodicTask.Work {
        private final String name;
        private Tuning done = new Tuning(0, 0);

        Keeper(String name) {
            this.name = name;
        }

        @Override
        public void run() throws IOException {
            Adapter adapter = adapters.find(name).orElse(null);
            if (adapter == null || channel == 0) {
                return;
            }
            var wanted = new Tuning(adapter.index(), channel);
            boolean listening = adapter.monitor() && adapter.up();
            if (listening && wanted.equals(done)) {
                return;
            }
            done = new Tuning(0, 0);
            wifi.claim(name);
            if (!listening) {
                wifi.restartAs(name, "monitor", "otherbss");
            }
            tools.run("iw", "dev", name, "set", "channel", Integer.toString(wanted.channel()), width);
            done = wanted;
            LOG.info("{} listens on channel {}", name, wanted.channel());
        }
    }
}
