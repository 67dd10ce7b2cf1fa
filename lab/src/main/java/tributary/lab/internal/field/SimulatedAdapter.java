package tributary.lab.internal.field;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import tributary.device.internal.system.Tools;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Namespace;

/** One of mac80211_hwsim's radios. All that are on one channel hear each other. */
public record SimulatedAdapter(Namespace inside, int number) {
    public static SimulatedAdapter give(Host host, int number) throws IOException {
        String holder = host.inside().reach(Path.of("/")).getName(1).toString();
        Tools.installed().run("iw", "phy", "phy" + number, "set", "netns", holder);
        return new SimulatedAdapter(host.inside(), number);
    }

    public String name() {
        return "wlan" + number;
    }

    public String mac() {
        return String.format(Locale.ROOT, "02:00:00:00:%02x:00", number);
    }

    public void unplug() throws IOException {
        inside.run("iw", "dev", name(), "del");
    }

    /** It comes back as a real one does: with a new index, down, and in managed mode. */
    public void plugIn() throws IOException {
        inside.run("iw", "phy", "phy" + number, "interface", "add", name(), "type", "managed", "addr", mac());
    }

    /** Two radios hear each other if their masks share a bit. All start with 1. */
    public void setGroups(int mask) throws IOException {
        Files.writeString(Path.of("/sys/kernel/debug/ieee80211/phy" + number, "hwsim/group"), Integer.toString(mask));
    }

    public String info() throws IOException {
        return inside.run("iw", "dev", name(), "info");
    }

    public boolean listensOn(int channel) throws IOException {
        String info = info();
        return info.contains("type monitor") && info.contains("channel " + channel + " ");
    }
}
