package tributary.device.internal.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import tributary.device.internal.system.Ipv4;

class DnsForwarderTest {
    private static final int PATIENCE_MS = 30_000;
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(Ipv4.parse("127.0.0.53"), 0);
    private static final InetSocketAddress NO_SERVER = new InetSocketAddress(Ipv4.parse("127.0.0.54"), 9);
    private static final byte[] QUERY = HexFormat.of().parseHex("12340100000100000000000001610000010001");
    private static final byte[] ANSWER = HexFormat.of().parseHex("12348183000100000000000001610000010001");

    @Test
    void aDatagramGoesToTheFirstServerThatAnswers() throws IOException {
        try (var server = new DatagramSocket(ANY_PORT);
                var forwarder = forwarderTo(server.getLocalPort());
                var asker = new DatagramSocket()) {
            asker.connect(ANY_PORT.getAddress(), forwarder.port());
            for (byte[] notAQuery : List.of(new byte[3], ANSWER)) {
                asker.send(new DatagramPacket(notAQuery, notAQuery.length));
            }
            asker.send(new DatagramPacket(QUERY, QUERY.length));
            DatagramPacket heard = receive(server);
            assertThat(Arrays.copyOf(heard.getData(), heard.getLength())).isEqualTo(QUERY);
            server.send(new DatagramPacket(ANSWER, ANSWER.length, heard.getSocketAddress()));
            assertThat(receive(asker).getData()).startsWith(ANSWER);
        }
    }

    @Test
    void aLongAnswerComesByTcp() throws IOException {
        byte[] query = {0, 2, 1, 2};
        byte[] answer = new byte[2 + 0x2000];
        Arrays.fill(answer, 2, answer.length, (byte) 7);
        answer[0] = 0x20;
        try (var server = new ServerSocket(0, 1, ANY_PORT.getAddress());
                var forwarder = forwarderTo(server.getLocalPort());
                var asker = new Socket(Proxy.NO_PROXY)) {
            server.setSoTimeout(PATIENCE_MS);
            asker.connect(new InetSocketAddress(ANY_PORT.getAddress(), forwarder.port()));
            asker.getOutputStream().write(query);
            try (Socket heard = server.accept()) {
                assertThat(heard.getInputStream().readNBytes(query.length)).isEqualTo(query);
                heard.getOutputStream().write(answer);
            }
            assertThat(asker.getInputStream().readNBytes(answer.length)).isEqualTo(answer);
        }
    }

    @Test
    void aGatewayWithoutAForwarderIsToldApart() {
        assertThat(DnsForwarder.runsAt(NO_SERVER)).isFalse();
    }

    @Test
    void theServersAreThoseThatTheSystemWouldAsk() {
        String resolvConf = """
                # nameserver 192.0.2.9
                search lan
                nameserver\t192.0.2.1 # the router\r
                nameserver dns.example
                nameserver 2001:db8::1
                nameserver 192.0.2.3
                nameserver 192.0.2.4""";
        assertThat(GatewayDns.serversIn(resolvConf))
                .containsExactly(
                        new InetSocketAddress("192.0.2.1", 53),
                        new InetSocketAddress("2001:db8::1", 53),
                        new InetSocketAddress("192.0.2.3", 53));
        assertThat(GatewayDns.serversIn(""))
                .singleElement()
                .matches(server -> server.getAddress().isLoopbackAddress());
    }

    private static DnsForwarder forwarderTo(int port) throws IOException {
        return new DnsForwarder(
                ANY_PORT, () -> List.of(NO_SERVER, new InetSocketAddress(ANY_PORT.getAddress(), port)), PATIENCE_MS);
    }

    private static DatagramPacket receive(DatagramSocket socket) throws IOException {
        var packet = new DatagramPacket(new byte[512], 512);
        socket.setSoTimeout(PATIENCE_MS);
        socket.receive(packet);
        return packet;
    }
}
