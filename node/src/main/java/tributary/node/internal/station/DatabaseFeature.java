package tributary.node.internal.station;

import javax.sql.DataSource;
import tributary.config.internal.Database;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** Provides the node's {@link Database} and its {@link DataSource}. Nothing is opened until it is used. */
public final class DatabaseFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        Database database = node.settings()
                .optional("database.url", Database::postgres)
                .orElseGet(() -> Database.embedded(node.home().data().resolve("db")));
        node.onClose(database);
        node.provide(Database.class, database);
        node.provide(DataSource.class, database.dataSource());
    }
}
