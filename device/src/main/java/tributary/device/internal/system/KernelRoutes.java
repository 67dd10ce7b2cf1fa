package tributary.device.internal.system;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The main IPv4 routing table, in the kernel's order of preference. Reading starts no program. */
public record KernelRoutes(List<Entry> entries) {
    public record Entry(String device, int destination, int mask, InetAddress gateway, long metric) {
        boolean isDefault() {
            return mask == 0;
        }
    }

    public static KernelRoutes read() throws IOException {
        return parse(Files.readString(Path.of("/proc/net/route")));
    }

    public static KernelRoutes parse(String table) {
        return new KernelRoutes(table.lines()
                .skip(1)
                .map(line -> line.strip().split("\\s+", -1))
                .map(cells -> new Entry(
                        cells[0], bits(cells[1]), bits(cells[7]), Ipv4.of(bits(cells[2])), Long.parseLong(cells[6])))
                .toList());
    }

    public boolean hasDefaultRoute(String device) {
        return entries.stream()
                .anyMatch(entry -> entry.isDefault() && entry.device().equals(device));
    }

    /** The default route in force, if it leads through this gateway. */
    public Optional<Entry> defaultVia(InetAddress gateway) {
        return entries.stream()
                .filter(Entry::isDefault)
                .findFirst()
                .filter(entry -> entry.gateway().equals(gateway));
    }

    /**
     * The metric with which a default route through this gateway leads all others. It is 0 only if it must be, since that
     * keeps a DHCP client from adding its own.
     */
    public int leadingMetric(InetAddress gateway) {
        return entries.stream()
                        .anyMatch(entry -> entry.isDefault()
                                && entry.metric() == 0
                                && !entry.gateway().equals(gateway))
                ? 0
                : 1;
    }

    /** The route that packets to the target would take if no default route led out of {@code avoidedDevice}. */
    public Optional<Entry> routeTo(InetAddress target, String avoidedDevice) {
        return entries.stream()
                .filter(entry -> (Ipv4.bits(target) & entry.mask()) == entry.destination())
                .filter(entry -> !(entry.isDefault() && entry.device().equals(avoidedDevice)))
                .max(Comparator.comparingInt(entry -> Integer.bitCount(entry.mask())));
    }

    private static int bits(String hex) {
        int printed = Integer.parseUnsignedInt(hex, 16);
        return ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? Integer.reverseBytes(printed) : printed;
    }
}
