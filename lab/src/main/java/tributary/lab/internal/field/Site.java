package tributary.lab.internal.field;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.hosts.Host;

/** A node of the bed, whose only network is its simulated mesh adapter. */
record Site(LabNode node, SimulatedAdapter mesh) {
    static Site on(Host host, int adapterNumber, Path directory, String algorithm, String... flags) throws IOException {
        host.inside().ip("link del dev " + Host.INTERFACE);
        var site = new Site(new LabNode(host, directory, flags), SimulatedAdapter.give(host, adapterNumber));
        Files.writeString(
                site.node().file("tributary.conf"),
                """
                country = US
                batman { adapter = %s, algorithm = %s }
                """.formatted(site.mesh().name(), algorithm) + Internet.PROBE_SETTING);
        return site;
    }

    Host host() {
        return node.host();
    }

    void start() throws IOException {
        node.launch();
        node.awaitReady();
    }

    byte[] meshKey() throws IOException {
        return Files.readAllBytes(node.file("mesh/psk.key"));
    }

    boolean hasNeighbor(Site other) throws IOException {
        return node.get("/mesh/neighbors").findValuesAsText("mac").contains(other.mesh.mac());
    }

    boolean reaches(Site other, Site nextHop) throws IOException {
        return node.get("/mesh/routes")
                .path("routes")
                .valueStream()
                .anyMatch(route -> route.path("dest").asText().equals(other.mesh.mac())
                        && route.path("next_hop").asText().equals(nextHop.mesh.mac()));
    }

    /** Whether this relay's link to its receiver works now. */
    boolean isInTouch() throws IOException {
        return node.get("/wfb/relay/status").path("up").asBoolean();
    }
}
