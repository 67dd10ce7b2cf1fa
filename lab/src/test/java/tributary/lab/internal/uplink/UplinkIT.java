package tributary.lab.internal.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static tributary.lab.internal.uplink.UplinkField.ADAPTERS;
import static tributary.lab.internal.uplink.UplinkField.TIMEOUT;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Network;

/** Real nodes, packet sockets and TUN devices. {@code lab/run uplink} times the same. */
class UplinkIT {
    @TempDir
    Path directory;

    @Test
    void commandsAndTheTunnelReachTheDroneThroughWhicheverNodeIsInTouch() throws IOException {
        Optional<String> lacking = Network.lacking();
        assumeTrue(lacking.isEmpty(), () -> lacking.orElseThrow());
        try (UplinkField field = new UplinkField(directory, new TunAir(), Optional.empty())) {
            field.start();
            nothingIsSentWhileItIsOff(field);
            assertThat(field.framesHeardByDrone()).isZero();

            field.switchUplink(true);
            for (int node : new int[] {0, 2, 1}) {
                field.onlyInTouch(ADAPTERS, node, 0.05);
                commandUntilSomeArrive(field);
                field.awaitTransmitter(node);
            }
            theTunnelWorksThroughARelay(field);
            aRelayFollowsItsReceiverButCanBeKeptSilent(field);
            anAdapterThatIsDownIsNamed(field);

            field.onlyInTouch(ADAPTERS, 1, 0);
            field.air.setPath(Drone.ADAPTER, ADAPTERS.get(0), 0, -80);
            field.awaitTransmitter(1);
            field.nodes.get(1).kill();
            commandUntilSomeArrive(field);
            field.awaitTransmitter(0);
            assertThat(field.commands.scoreSince(0).faults()).isZero();
            assertThat(field.receiver().send("GET", "/metrics", "").body())
                    .containsPattern("tributary_uplink_transmitter\\{node=\"receiver\",?} 1");

            field.switchUplink(false);
            Wait.until(
                    "gs-wfb is gone",
                    TIMEOUT,
                    () -> !field.receiver().host().inside().ip("link").contains("gs-wfb"));
            nothingIsSentWhileItIsOff(field);
        }
    }

    private static void nothingIsSentWhileItIsOff(UplinkField field) throws IOException {
        for (String adapter : ADAPTERS) {
            field.air.setPath(Drone.ADAPTER, adapter, 0, -60);
        }
        long before = field.framesHeardByDrone();

        field.ground.command(Duration.ofMillis(700));

        assertThat(field.framesHeardByDrone()).isEqualTo(before);
        assertThat(field.status().path("enabled").asBoolean(true)).isFalse();
        assertThat(field.status().path("transmitter").isNull()).isTrue();
    }

    private static void theTunnelWorksThroughARelay(UplinkField field) throws IOException {
        field.onlyInTouch(ADAPTERS, 1, 0);
        int settling = field.videoMark();
        Wait.until("video comes through the relay", TIMEOUT, () -> field.ground.hasVideoFrom(settling + 100));

        assertThat(field.ping(field.receiver().host(), 3)).contains(" received");
        field.copy(field.receiver().host(), 200_000, true);
        field.copy(field.receiver().host(), 200_000, false);

        int after = field.videoMark();
        Wait.until("video goes on", TIMEOUT, () -> field.ground.hasVideoFrom(after));
    }

    private static void aRelayFollowsItsReceiverButCanBeKeptSilent(UplinkField field) throws IOException {
        LabNode relay = field.nodes.get(1);
        assertThat(relay.file("wfb/rx.key")).doesNotExist();
        assertThat(relay.get("/wfb/uplink").path("frames").asLong()).isPositive();
        assertThatIOException()
                .isThrownBy(() -> relay.call("PUT", "/wfb/uplink", Map.of("enabled", false)))
                .withMessageContaining("E_WRONG_ROLE");

        relay.call("PUT", "/wfb/uplink", Map.of("transmit", false));
        Wait.until(
                "the receiver knows",
                TIMEOUT,
                () -> !field.status().findValuesAsText("device_id").contains(relay.id()));
        int mark = field.commands.mark();
        field.ground.command(Duration.ofMillis(400));

        assertThat(field.commands.scoreSince(mark).arrived()).isZero();
        relay.call("PUT", "/wfb/uplink", Map.of("transmit", true));
    }

    private static void anAdapterThatIsDownIsNamed(UplinkField field) throws IOException {
        field.onlyInTouch(ADAPTERS, 1, 0);
        field.nodes.get(2).host().inside().ip("link set dev " + ADAPTERS.get(2) + " down");

        Wait.until(
                "the receiver names it",
                TIMEOUT,
                () -> field.receiver()
                        .get("/problems")
                        .toString()
                        .contains("Cannot transmit on monitor:air2 of relay-2"));
    }

    private static void commandUntilSomeArrive(UplinkField field) throws IOException {
        int mark = field.commands.mark();
        Wait.until("commands arrive", TIMEOUT, () -> {
            field.ground.command(Duration.ofMillis(400));
            return field.commands.scoreSince(mark).arrived() >= 15;
        });
    }
}
