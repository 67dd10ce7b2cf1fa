package tributary.actors.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.config.internal.Database;
import tributary.config.internal.StoredJson;

class RelayRegistryTest {
    @TempDir
    Path home;

    @Test
    void changesOutlastARestartAndAreMirrored() throws IOException {
        Roster before;
        try (var registry = open()) {
            registry.pair("north");
            registry.pair("south");
            registry.revoke("zulu");
            registry.revoke("south");
            registry.revoke("alpha");
            before = registry.unrevoke("zulu");
        }
        assertThat(revocations()).hasContent("[\"alpha\",\"south\"]");
        assertThat(Files.getPosixFilePermissions(revocations()))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));

        Files.delete(home.resolve("roster.json"));
        Files.delete(revocations());
        try (var registry = open()) {
            assertThat(registry.settled()).isEqualTo(before);
            assertThat(before.paired()).containsOnlyKeys("north");
        }
        assertThat(revocations()).hasContent("[\"alpha\",\"south\"]");
    }

    @Test
    void aRevokedDevicePairsOnlyAfterAnUnrevokeAndNeverWithItsOldCertificate() {
        try (var registry = open()) {
            Roster.Pairing first = registry.pair("north").paired().get("north");
            Roster.Pairing again = registry.pair("north").paired().get("north");
            assertThat(again.hostNumber()).isEqualTo(first.hostNumber());
            assertThat(again.serial()).isNotEqualTo(first.serial());

            registry.revoke("north");
            assertThatThrownBy(() -> registry.pair("north")).hasMessageContaining("revoked");
            assertThat(registry.unrevoke("north").paired()).isEmpty();
            assertThat(registry.pair("north").paired().get("north").hostNumber())
                    .isGreaterThan(first.hostNumber());
        }
    }

    @Test
    void revocationsFoundOnTheFirstStartAreImportedAndLaterOnlyMirrored() throws IOException {
        Files.writeString(revocations(), "\uFEFF[\"south\",\r\n \"east\"]");
        try (var registry = open()) {
            assertThat(registry.settled().revoked()).containsExactly("east", "south");
        }

        Files.writeString(revocations(), "[\"ea");
        try (var registry = open()) {
            assertThat(registry.settled().revoked()).containsExactly("east", "south");
        }
        assertThat(revocations()).hasContent("[\"east\",\"south\"]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[\"sou", "{}", "[null]", "null"})
    void damagedRevocationsAreNeverTakenForNone(String content) throws IOException {
        Files.writeString(revocations(), content);

        try (var registry = open()) {
            assertThatThrownBy(() -> registry.pair("south")).hasMessageContaining("revocations.json is damaged");
        }
        assertThat(revocations()).hasContent(content);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 8192, 20_000})
    void aTruncatedDatabaseRefusesRelaysUntilItIsRestored(int length) throws IOException {
        Path file = home.resolve("db/tributary.mv.db");
        Roster acknowledged;
        byte[] atPowerCut;
        try (var registry = open()) {
            registry.pair("north");
            registry.pair("south");
            acknowledged = registry.revoke("south");
            atPowerCut = Files.readAllBytes(file);
        }
        Files.write(file, Arrays.copyOf(atPowerCut, length));

        try (var registry = open()) {
            assertThatThrownBy(() -> registry.pair("south")).hasMessageContaining("relays are refused");
            assertThat(registry.standing().roster().paired()).isEmpty();
            assertThat(registry.standing().problem().orElseThrow()).contains("damaged", "mesh restore");
        }
        assertThat(revocations()).hasContent("[\"south\"]");

        Files.delete(file);
        try (var registry = open()) {
            assertThat(registry.restore()).isEqualTo(acknowledged);
        }
        try (var registry = open()) {
            assertThat(registry.settled()).isEqualTo(acknowledged);
        }
    }

    @Test
    void aRevocationThatCannotBeStoredIsNotAcknowledgedButHoldsAndIsStoredLater() throws IOException {
        try (var registry = open()) {
            registry.pair("south");
            Files.delete(revocations());
            Path obstacle = Files.createDirectories(revocations().resolve("in-the-way"));

            assertThatThrownBy(() -> registry.revoke("south")).hasMessageContaining("refused for now");
            assertThat(registry.standing().roster().paired()).isEmpty();

            Files.delete(obstacle);
            Files.delete(revocations());
            registry.awaitNoProblem();
            assertThat(revocations()).hasContent("[\"south\"]");
        }
    }

    @Test
    void theListsAreBounded() throws IOException {
        List<String> revoked = IntStream.range(0, RosterRules.MAX_REVOKED)
                .mapToObj(i -> "old-" + i)
                .toList();
        Files.write(revocations(), StoredJson.write(revoked));
        try (var registry = open()) {
            IntStream.range(0, RosterRules.MAX_RELAYS).forEach(i -> registry.pair("relay-" + i));

            assertThatThrownBy(() -> registry.pair("one-more")).hasMessageContaining("64 relays are paired");
            assertThatThrownBy(() -> registry.revoke("one-more")).hasMessageContaining("4096 devices are revoked");
            assertThat(registry.revoke("relay-0").revoked()).contains("relay-0");
        }
    }

    @Test
    void postgresKeepsTheJournalAndRelaysStayInWhileItIsDown() throws IOException {
        assumeTrue(PostgresServer.isInstalled(), "needs the PostgreSQL server");
        try (var server = new PostgresServer()) {
            try (var registry = new OpenRegistry(Database.postgres(server.url()), home)) {
                registry.pair("north");
                registry.pair("south");
            }
            server.stop();
            try (var registry = new OpenRegistry(Database.postgres(server.url()), home)) {
                assertThatThrownBy(() -> registry.revoke("south")).hasMessageContaining("cannot use jdbc:postgresql");
                assertThat(registry.standing().roster().paired()).containsOnlyKeys("north");

                server.start();
                registry.awaitNoProblem();
            }
            Files.delete(home.resolve("roster.json"));
            Files.delete(revocations());
            try (var registry = new OpenRegistry(Database.postgres(server.url()), home)) {
                assertThat(registry.settled().paired()).containsOnlyKeys("north");
                assertThat(registry.settled().revoked()).containsExactly("south");
            }
        }
    }

    private OpenRegistry open() {
        return new OpenRegistry(Database.embedded(home.resolve("db")), home);
    }

    private Path revocations() {
        return home.resolve("revocations.json");
    }
}
