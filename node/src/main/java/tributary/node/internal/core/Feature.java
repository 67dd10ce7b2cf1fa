package tributary.node.internal.core;

import java.io.IOException;

/** One concern of a node. Features start in order, and the API's port opens when all have. */
@FunctionalInterface
public interface Feature {
    /** The message of an IOException or a SettingsException is shown to the user as the reason for not starting. */
    void start(NodeContext node) throws IOException;
}
