package tributary.node.internal.station;

import akka.actor.Cancellable;
import akka.actor.typed.DispatcherSelector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.Json;
import tributary.dataplane.internal.support.Failures;
import tributary.node.internal.core.NodeContext;

/** Rewrites {@code wfb-receiver.json} each second. Without figures there is no file, so none is ever stale. */
final class StatusFile implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StatusFile.class);
    private static final Duration PERIOD = Duration.ofSeconds(1);

    private final Path file;
    private final Supplier<Optional<?>> figures;
    private final Cancellable timer;
    private boolean failing;

    StatusFile(NodeContext node, Supplier<Optional<?>> figures) {
        this.file = node.home().run().resolve("wfb-receiver.json");
        this.figures = figures;
        var disk = node.system().dispatchers().lookup(DispatcherSelector.blocking());
        this.timer = node.system().scheduler().scheduleWithFixedDelay(PERIOD, PERIOD, this::write, disk);
    }

    private synchronized void write() {
        try {
            Optional<?> latest = figures.get().filter(any -> !timer.isCancelled());
            if (latest.isPresent()) {
                AtomicFiles.writeStatus(file, Json.bytes(latest.get()));
            } else {
                Files.deleteIfExists(file);
            }
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.warn("Cannot write {}: {}", file, Failures.describe(e));
            }
            failing = true;
        }
    }

    @Override
    public void close() {
        timer.cancel();
        write();
    }
}
