package tributary.lab.internal.flight;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Network;

/** A receiver and its relays, each on a test host, under one {@link Flight}. Their logs stay in the given directory. */
public final class Deployment implements AutoCloseable {
    public static final int OUTPUT_PORT = 5600;

    public enum Radios {
        UDP,
        AIR,
        MONITOR
    }

    private static final int RADIO_PORT = 5700;
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private final Network network = new Network();
    private final List<LabNode> nodes = new ArrayList<>();
    private final List<Radio> radios = new ArrayList<>();
    private final Flight flight;

    /** Lays out the hosts. Every radio hears everything until it is given a loss, which comes in runs of {@code meanRun}. */
    public Deployment(Path directory, int relays, double mbitPerS, Radios kind, double meanRun, long seed)
            throws IOException {
        Host first = network.addHost("receiver");
        flight = new Flight(first.inside().call(DatagramChannel::open), OUTPUT_PORT, mbitPerS, seed);
        for (int i = 0; i <= relays; i++) {
            Host host = i == 0 ? first : network.addHost("relay-" + i);
            String radio = switch (kind) {
                case UDP -> "udp:" + RADIO_PORT;
                case AIR -> "air:" + RADIO_PORT;
                case MONITOR -> "monitor:" + MonitorFeed.INTERFACE;
            };
            Feed feed = switch (kind) {
                case UDP -> new ForwarderFeed(host.inside().call(DatagramChannel::open), RADIO_PORT);
                case AIR -> new AirFeed(host.inside(), RADIO_PORT);
                case MONITOR -> new MonitorFeed(host.inside());
            };
            nodes.add(new LabNode(host, directory, "--mesh", "ip", "--radio", radio));
            radios.add(flight.addRadio(feed, meanRun));
        }
    }

    /** Starts the nodes with this tributary.conf, pairs them and takes off. */
    public void start(String config) throws IOException {
        Files.createDirectory(receiver().file("wfb"));
        Files.write(receiver().file("wfb/rx.key"), flight.groundKey());
        for (LabNode node : nodes) {
            Files.writeString(node.file("tributary.conf"), config);
            node.launch();
        }
        for (LabNode node : nodes) {
            node.awaitReady();
        }
        receiver().call("PUT", "/role", Map.of("role", "receiver"));
        flight.takeOff();
        for (LabNode relay : relays()) {
            pair(relay);
        }
        for (LabNode relay : relays()) {
            Wait.until(relay + " is a member", TIMEOUT, () -> isMember(relay));
        }
        long mark = flight.deliveries().mark();
        Wait.until("video comes out", TIMEOUT, () -> flight.deliveries().hasPassed(mark));
    }

    public void pair(LabNode relay) throws IOException {
        Pairing.pair(
                receiver(), relay, Map.of("receiver_host", receiver().host().address()), TIMEOUT);
    }

    public boolean isPending(String deviceId) throws IOException {
        return receiver().get("/pair/pending").findValuesAsText("device_id").contains(deviceId);
    }

    /** Whether the receiver has it as a reachable member of the cluster. */
    public boolean isMember(LabNode relay) throws IOException {
        return isMember(relay, Long.MAX_VALUE);
    }

    /** The same, and heard in the cluster that lately: a member that has died looks well for some seconds. */
    public boolean isMember(LabNode relay, long heardWithinMs) throws IOException {
        for (JsonNode member : receiver().get("/cluster/health").findParents("reachable")) {
            if (member.path("device_id").asText().equals(relay.id())) {
                return member.path("reachable").asBoolean()
                        && member.path("age_ms").asLong() <= heardWithinMs
                        && member.path("status").asText().endsWith("up");
            }
        }
        return false;
    }

    public LabNode receiver() {
        return nodes.get(0);
    }

    public List<LabNode> relays() {
        return nodes.subList(1, nodes.size());
    }

    /** The receiver first. */
    public List<LabNode> nodes() {
        return nodes;
    }

    public Radio radioOf(LabNode node) {
        return radios.get(nodes.indexOf(node));
    }

    public Network network() {
        return network;
    }

    public Flight flight() {
        return flight;
    }

    @Override
    public void close() throws IOException {
        flight.close();
        network.close();
    }
}
