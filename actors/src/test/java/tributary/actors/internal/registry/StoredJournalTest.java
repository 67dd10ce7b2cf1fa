package tributary.actors.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.config.internal.Database;

/** Users' journals hold these names and forms, so no renaming of a class or a field may change them. */
class StoredJournalTest {
    @Test
    void theJournalIsWrittenAsRelease010WroteIt(@TempDir Path home) throws SQLException {
        Database database = Database.embedded(home);
        try (var registry = new OpenRegistry(database, home)) {
            String serial = registry.pair("north").paired().get("north").serial();
            registry.revoke("north");
            registry.unrevoke("north");

            assertThat(rows(database))
                    .containsExactly(
                            "relays|authority 5801 paired-1 {\"device_id\":\"north\",\"serial\":\"" + serial
                                    + "\",\"host_number\":2}",
                            "relays|authority 5801 revoked-1 {\"device_ids\":[\"north\"]}",
                            "relays|authority 5801 unrevoked-1 {\"device_id\":\"north\"}");
        }
    }

    @Test
    void aRestoredRosterIsReadAndWrittenAsItWas() throws Exception {
        String stored = "{\"roster\":{\"paired\":{\"north\":{\"serial\":\"4a\",\"host_number\":2}},"
                + "\"revoked\":[\"south\"],\"next_host_number\":4}}";
        var serializer = new RelayJournal.Serializer();

        Object event = serializer.fromBinary(stored.getBytes(UTF_8), "restored-1");

        assertThat(serializer.manifest(event)).isEqualTo("restored-1");
        assertThat(new String(serializer.toBinary(event), UTF_8)).isEqualTo(stored);
    }

    private static List<String> rows(Database database) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("""
                        SELECT "persistence_id", "event_ser_id", "event_ser_manifest", "event_payload"
                        FROM "event_journal" ORDER BY "sequence_number"\s""")) {
            while (row.next()) {
                rows.add(String.join(
                        " ", row.getString(1), row.getString(2), row.getString(3), new String(row.getBytes(4), UTF_8)));
            }
        }
        return rows;
    }
}
