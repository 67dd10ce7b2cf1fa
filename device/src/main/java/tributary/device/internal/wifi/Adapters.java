package tributary.device.internal.wifi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The WiFi interfaces, as sysfs shows them. Reading starts no program, so it can be done often. */
public final class Adapters {
    /** The second interface that pairing adds to the mesh adapter. */
    public static final String PAIRING_INTERFACE = "pair0";

    private static final String RADIOTAP_TYPE = "803";
    private static final int FLAG_UP = 1;

    private final Path interfaces;

    Adapters(Path sysfs) {
        interfaces = sysfs.resolve("class/net");
    }

    public static Adapters present() {
        return new Adapters(Path.of("/sys"));
    }

    /** Sorted by name. */
    public List<Adapter> list() {
        try (Stream<Path> entries = Files.list(interfaces)) {
            return entries.map(entry -> String.valueOf(entry.getFileName()))
                    .sorted()
                    .flatMap(name -> find(name).stream())
                    .toList();
        } catch (IOException noSysfs) {
            return List.of();
        }
    }

    /** Whether there is such an interface, WiFi or not. */
    public boolean exists(String name) {
        return Files.exists(interfaces.resolve(name));
    }

    /** Empty when the interface is missing or is no WiFi device. */
    public Optional<Adapter> find(String name) {
        Path directory = interfaces.resolve(name);
        if (!Files.exists(directory.resolve("phy80211"))) {
            return Optional.empty();
        }
        try {
            return Optional.of(new Adapter(
                    name,
                    Integer.parseInt(read(directory, "ifindex")),
                    read(directory, "phy80211/name"),
                    read(directory, "address"),
                    linkName(directory.resolve("device/driver")),
                    linkName(directory.resolve("device/subsystem")).equals("usb"),
                    read(directory, "type").equals(RADIOTAP_TYPE),
                    (Integer.decode(read(directory, "flags")) & FLAG_UP) != 0));
        } catch (IOException justUnplugged) {
            return Optional.empty();
        }
    }

    /** Whether rfkill keeps the adapter off. */
    public boolean isBlocked(Adapter adapter) {
        try (Stream<Path> entries =
                Files.list(interfaces.resolve(adapter.name()).resolve("phy80211"))) {
            Optional<Path> rfkill = entries.filter(
                            entry -> String.valueOf(entry.getFileName()).startsWith("rfkill"))
                    .findFirst();
            return rfkill.isPresent() && !read(rfkill.get(), "state").equals("1");
        } catch (IOException justUnplugged) {
            return false;
        }
    }

    private static String read(Path directory, String attribute) throws IOException {
        return Files.readString(directory.resolve(attribute)).strip();
    }

    private static String linkName(Path link) throws IOException {
        return Files.isSymbolicLink(link)
                ? String.valueOf(Files.readSymbolicLink(link).getFileName())
                : "unknown";
    }
}
