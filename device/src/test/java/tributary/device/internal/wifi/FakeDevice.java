package tributary.device.internal.wifi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import tributary.config.internal.Settings;
import tributary.device.internal.system.Tools;

/** A sysfs tree and stand-ins for the system's programs, which note how they were called. */
public final class FakeDevice {
    private final Path root;
    private int lastIndex;

    public FakeDevice(Path root) throws IOException {
        this.root = root;
        Files.createDirectories(root.resolve("bin"));
        Files.createDirectories(root.resolve("sys/class/net"));
        Files.writeString(root.resolve("calls"), "");
        Files.writeString(root.resolve("phy"), sample("iw-phy.txt"));
        for (String program : List.of("ip", "nft", "batctl")) {
            install(program, "");
        }
        install("iw", "[ $1 != phy ] || cat $root/phy");
        install("wpa_supplicant", "cp -p $4 $root/supplicant.conf; echo MESH-GROUP-STARTED; exec sleep 60");
    }

    public static String sample(String name) throws IOException {
        try (InputStream in = FakeDevice.class.getResourceAsStream("/batctl/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    public void install(String program, String script) throws IOException {
        Path file = root.resolve("bin").resolve(program);
        Files.writeString(
                file, "#!/bin/sh\nroot='%s'\necho \"%s $*\" >>$root/calls\n%s\n".formatted(root, program, script));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    /** Adds an adapter, or gives it a new index as plugging it in again does. */
    public void plug(String name, String bus) throws IOException {
        Path directory = root.resolve("sys/class/net").resolve(name);
        Files.createDirectories(directory.resolve("device"));
        Files.deleteIfExists(directory.resolve("device/subsystem"));
        Files.createSymbolicLink(directory.resolve("device/subsystem"), Path.of("../bus", bus));
        set(name, "ifindex", Integer.toString(++lastIndex));
        set(name, "address", "02:00:00:00:00:0" + lastIndex);
        set(name, "flags", "0x1003");
        set(name, "type", "1");
        set(name, "phy80211/name", "phy" + lastIndex);
    }

    public void set(String name, String attribute, String value) throws IOException {
        Path file = root.resolve("sys/class/net").resolve(name).resolve(attribute);
        Files.createDirectories(file.getParent());
        Files.writeString(file, value + "\n");
    }

    /** Changes what {@code iw phy} says. */
    public void editPhy(String from, String to) throws IOException {
        Files.writeString(
                root.resolve("phy"), Files.readString(root.resolve("phy")).replace(from, to));
    }

    public Settings settings(String config) throws IOException {
        Files.writeString(root.resolve("tributary.conf"), config);
        return Settings.load(Map.of("home", root.toString()));
    }

    public Adapters adapters() {
        return new Adapters(root.resolve("sys"));
    }

    public Tools tools() {
        return new Tools(List.of(root.resolve("bin")));
    }

    public List<String> calls() throws IOException {
        return Files.readAllLines(root.resolve("calls"));
    }

    public void forgetCalls() throws IOException {
        Files.writeString(root.resolve("calls"), "");
    }
}
