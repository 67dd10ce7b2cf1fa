package tributary.lab.internal.firstday;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import tributary.config.internal.Json;
import tributary.lab.internal.field.SimulatedAdapter;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Namespace;
import tributary.node.internal.api.Endpoint;

/** A phone on a simulated radio, with no other network. It joins a hotspot, and works the console's routes. */
final class Phone {
    private static final Duration TIMEOUT = Duration.ofMinutes(3);
    /** A query for the A record of tributary.local. */
    private static final String NAME_QUERY =
            "123400000001000000000000" + "09747269627574617279056c6f63616c00" + "00010001";

    private final SimulatedAdapter radio;
    private final Namespace inside;
    private final Path directory;
    private final HttpClient http;
    private String node = "";
    private String token = "";

    Phone(SimulatedAdapter radio, Path directory) {
        this.radio = radio;
        this.inside = radio.inside();
        this.directory = directory;
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .executor(inside.executor())
                .build();
    }

    /** It keeps the network, and joins it again by itself. */
    void remember(String ssid, String password) throws IOException {
        Path config = Files.writeString(directory.resolve("phone.conf"), """
                network={
                  ssid="%s"
                  psk="%s"
                  proto=RSN
                  pairwise=CCMP
                  scan_freq=2437
                }
                """.formatted(ssid, password));
        inside.start(inside.command("wpa_supplicant", "-i", radio.name(), "-c", config.toString())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("phone.log").toFile()));
    }

    /** Waits for the network, takes a lease, and returns the address that the node's name has there. */
    String connect() throws IOException {
        Wait.until(
                "the phone is on the hotspot",
                TIMEOUT,
                () -> inside.ip("link show dev " + radio.name()).contains("state UP"));
        Path script = Files.writeString(directory.resolve("lease.sh"), """
                #!/bin/sh
                [ "$1" = bound ] || exit 0
                ip address replace "$ip/$mask" dev "$interface" && ip route replace default via "$router"
                echo "dns=$dns"
                """);
        inside.run("chmod", "+x", script.toString());
        String lease = inside.run(
                "busybox", "udhcpc", "-i", radio.name(), "-f", "-q", "-n", "-t", "20", "-s", script.toString());
        String byDns = resolve(new InetSocketAddress(lease.replaceFirst("(?s).*dns=([0-9.]+).*", "$1"), 53));
        String byMdns = resolve(new InetSocketAddress("224.0.0.251", 5353));
        if (!byDns.equals(byMdns)) {
            throw new IOException("tributary.local is " + byDns + " by DNS, and " + byMdns + " by mDNS");
        }
        node = byDns;
        return node;
    }

    /** Loads the page, and each script and style sheet that it names. Returns their size in all. */
    int loadConsole() throws IOException {
        String page = send("GET", "/", "");
        List<String> parts = Pattern.compile("\"(/[^\"]+\\.(?:js|css))[^\"]*\"")
                .matcher(page)
                .results()
                .map(found -> found.group(1))
                .toList();
        if (parts.isEmpty()) {
            throw new IOException("the page names no script: " + page);
        }
        int characters = page.length();
        for (String part : parts) {
            characters += send("GET", part, "").length();
        }
        return characters;
    }

    void authenticate(String step, Map<String, ?> credentials) throws IOException {
        token = "";
        token = call("POST", "/auth/" + step, credentials).path("access_token").asText();
    }

    JsonNode get(String path) throws IOException {
        return call("GET", path, Map.of());
    }

    JsonNode call(String method, String path, Map<String, ?> body) throws IOException {
        return Json.MAPPER.readTree(send(method, Endpoint.API + path, method.equals("GET") ? "" : Json.text(body)));
    }

    boolean reachesConsoleAt(String address) throws IOException {
        return inside.call(() -> {
            try (var socket = new Socket()) {
                socket.connect(new InetSocketAddress(address, 8080), 5000);
                return true;
            } catch (SocketTimeoutException dropped) {
                return false;
            }
        });
    }

    private String send(String method, String path, String body) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://" + node + ":8080" + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Content-Type", "application/json")
                .timeout(TIMEOUT);
        if (!token.isEmpty()) {
            request.header("Authorization", "Bearer " + token);
        }
        HttpResponse<String> answer =
                inside.call(() -> http.send(request.build(), HttpResponse.BodyHandlers.ofString()));
        if (answer.statusCode() >= 300) {
            throw new IOException(
                    "the phone: " + method + " " + path + ": " + answer.statusCode() + " " + answer.body());
        }
        return answer.body();
    }

    /** The one record of the answer ends with the address. */
    private String resolve(InetSocketAddress server) throws IOException {
        byte[] query = HexFormat.of().parseHex(NAME_QUERY);
        var answer = new DatagramPacket(new byte[512], 512);
        try (DatagramSocket socket = inside.call(DatagramSocket::new)) {
            socket.setSoTimeout(2000);
            Wait.until(server + " knows tributary.local", Duration.ofMinutes(1), () -> {
                socket.send(new DatagramPacket(query, query.length, server));
                try {
                    socket.receive(answer);
                    return true;
                } catch (SocketTimeoutException notYet) {
                    return false;
                }
            });
        }
        return InetAddress.getByAddress(
                        Arrays.copyOfRange(answer.getData(), answer.getLength() - 4, answer.getLength()))
                .getHostAddress();
    }
}
