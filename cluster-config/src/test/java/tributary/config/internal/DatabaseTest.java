package tributary.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    private static final String FILE = "tributary.mv.db";

    @Test
    void whatWasSyncedIsInTheFileAsAPowerCutLeavesIt(@TempDir Path root) throws IOException, SQLException {
        try (Database database = Database.embedded(root.resolve("running"));
                Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            // As in a database that is older than H2's 45 s.
            statement.execute("SET RETENTION_TIME 20");
            statement.execute("CREATE TABLE changes (number INT PRIMARY KEY, body VARCHAR)");
            statement.execute("CREATE TABLE audit (body VARCHAR)");
            for (int number = 1; number <= 20; number++) {
                for (int entry = 0; entry < number % 3; entry++) {
                    statement.execute("INSERT INTO audit VALUES ('entry')");
                }
                statement.execute("INSERT INTO changes VALUES (" + number + ", REPEAT('x', 200))");
                database.sync();
                Path afterTheCut = Files.createDirectory(root.resolve("cut-" + number));
                Files.copy(root.resolve("running").resolve(FILE), afterTheCut.resolve(FILE));
                assertThat(changesIn(afterTheCut)).isEqualTo(number);
            }
        }
    }

    private static int changesIn(Path directory) throws SQLException {
        try (Database database = Database.embedded(directory);
                Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement();
                ResultSet count = statement.executeQuery("SELECT COUNT(*) FROM changes")) {
            count.next();
            return count.getInt(1);
        }
    }
}
