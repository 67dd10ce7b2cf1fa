package tributary.dataplane.internal.radio;

import java.nio.file.Path;
import java.util.Locale;

/** Where a node hears the drone. {@code toString} gives the form that {@link #parse} reads. */
public sealed interface RadioSpec {
    /** A WiFi adapter in monitor mode. A MAC stands for the name of one that has not been found yet. */
    record Monitor(String interfaceName) implements RadioSpec {
        public Monitor {
            if (isMac(interfaceName)) {
                interfaceName = interfaceName.toLowerCase(Locale.ROOT).replace('-', ':');
            } else if (!interfaceName.matches("[^-/:\\s][^/:\\s]{0,14}")) {
                throw new IllegalArgumentException(
                        "\"" + interfaceName + "\" is not a network interface's name or MAC");
            }
        }

        public static boolean isMac(String text) {
            return text.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}");
        }

        @Override
        public String toString() {
            return "monitor:" + interfaceName;
        }
    }

    /** A radiotap capture, played once at its own pace. */
    record Pcap(Path file) implements RadioSpec {
        @Override
        public String toString() {
            return "pcap:" + file;
        }
    }

    /** Datagrams of the video stream, as a stock forwarder sends them. */
    record Udp(int port) implements RadioSpec {
        @Override
        public String toString() {
            return "udp:" + port;
        }
    }

    /** One whole radiotap frame per UDP datagram, of any stream: a simulated adapter. */
    record Air(int port) implements RadioSpec {
        @Override
        public String toString() {
            return "air:" + port;
        }
    }

    /** Reads {@code monitor:IFACE}, {@code pcap:FILE}, {@code udp:PORT} or {@code air:PORT}. */
    static RadioSpec parse(String text) {
        String[] parts = text.strip().split(":", 2);
        String kind = parts.length == 2 && !parts[1].isBlank() ? parts[0].toLowerCase(Locale.ROOT) : "";
        return switch (kind) {
            case "monitor" -> new Monitor(parts[1].strip());
            case "pcap" -> new Pcap(Path.of(parts[1].strip()));
            case "udp" -> new Udp(parsePort(parts[1].strip()));
            case "air" -> new Air(parsePort(parts[1].strip()));
            default ->
                throw new IllegalArgumentException(
                        "\"" + text + "\" is not a radio; write monitor:IFACE, monitor:MAC, pcap:FILE or udp:PORT");
        };
    }

    private static int parsePort(String text) {
        int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
        if (port < 1 || port > 65535) {
            throw new IllegalArgumentException("\"" + text + "\" is not a UDP port from 1 to 65535");
        }
        return port;
    }
}
