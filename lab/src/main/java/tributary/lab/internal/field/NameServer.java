package tributary.lab.internal.field;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Namespace;

/** A DNS server on a test host, which gives one address for every name. */
final class NameServer implements AutoCloseable {
    private static final byte[] ADDRESS = {(byte) 203, 0, 113, 7};
    private static final String ADDRESS_TEXT = "203.0.113.7";
    private static final int HEADER_BYTES = 12;
    private static final short ANSWER_WITH_RECURSION = (short) 0x8180;
    private static final short NAME_AS_IN_THE_QUESTION = (short) 0xc00c;
    private static final int TYPE_A_CLASS_IN = 0x0001_0001;

    private final DatagramPort port;

    NameServer(Namespace inside, InetAddress address) throws IOException {
        port = inside.call(() -> new DatagramPort("name server", new InetSocketAddress(address, 53)));
        port.listen((query, asker) -> port.send(answer(query), asker));
    }

    /** Gives the host a {@code resolv.conf} of its own, which only it sees. */
    static void setResolvConf(Host host, String line) throws IOException {
        String script = """
                mount -t tmpfs -o size=1m resolver /mnt
                printf '%s\\noptions timeout:1 attempts:1\\n' "$0" >/mnt/resolv.conf
                mount --bind /mnt/resolv.conf /etc/resolv.conf""";
        host.inside().run("sh", "-ec", script, line);
    }

    /** Whether the host's C library gets this server's answer. */
    static boolean answers(Host host) {
        try {
            return host.inside().run("getent", "ahostsv4", "tiles.example.").startsWith(ADDRESS_TEXT);
        } catch (IOException notFound) {
            return false;
        }
    }

    @Override
    public void close() {
        port.close();
    }

    private static byte[] answer(byte[] query) {
        return ByteBuffer.allocate(query.length + HEADER_BYTES + ADDRESS.length)
                .put(query)
                .putShort(2, ANSWER_WITH_RECURSION)
                .putShort(6, (short) 1)
                .putShort(NAME_AS_IN_THE_QUESTION)
                .putInt(TYPE_A_CLASS_IN)
                .putInt(0)
                .putShort((short) ADDRESS.length)
                .put(ADDRESS)
                .array();
    }
}
