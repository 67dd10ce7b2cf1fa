package tributary.lab.internal.field;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import tributary.device.internal.system.Tools;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Namespace;

/** One of mac80211_hwsim's radios. All that are on one channel hear each other. */
record SimulatedAdapter(Namespace inside, int number) {
    static SimulatedAdapter give(Host host, int number) throws IOException {
        String holder = host.inside().reach(Path.of("/")).getName(1).toString();
        Tools.installed().run("iw", "phy", "phy" + number, "set", "netns", holder);
        return new SimulatedAdapter(host.inside(), number);
    }

    String name() {
        return "wlan" + number;
    }

    String mac() {
        return String.format(Locale.ROOT, "02:00:00:00:%02x:00", number);
    }

    void unplug() throws IOException {
        inside.run("iw", "dev", name(), "del");
    }

    /** It comes back as a real one does: with a new index, down, and in managed mode. */
    void plugIn() throws IOException {
        inside.run("iw", "phy", "phy" + number, "interface", "add", name(), "type", "managed", "addr", mac());
    }

    String info() throws IOException {
        return inside.run("iw", "dev", name(), "info");
    }

    boolean listensOn(int channel) throws IOException {
        String info = info();
        return info.contains("type monitor") && info.contains("channel " + channel + " ");
    }
}
