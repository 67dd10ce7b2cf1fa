package tributary.media.internal.flightlog;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Refusal;

/** The directory of logs, one numbered directory each. The oldest give way so that all stay within a size. */
public final class FlightLogs {
    static final int MAX_FLIGHTS = 500;

    private static final Pattern ID = Pattern.compile("[1-9][0-9]{0,8}");
    private static final int LOGS_AT_LEAST = 4;
    private static final long LARGEST_LOG_BYTES = 128_000_000;

    private final Path directory;
    private final long maxBytes;
    private volatile @Nullable Path live;

    public FlightLogs(Path directory, long maxBytes) {
        this.directory = directory;
        this.maxBytes = maxBytes;
    }

    /** Newest first. */
    public List<FlightSummary> list() throws IOException {
        return newestFirst().stream().map(path -> open(path).summary()).toList();
    }

    public Optional<FlightLog> find(String id) {
        return Optional.of(id)
                .filter(ID.asMatchPredicate())
                .map(directory::resolve)
                .filter(Files::isDirectory)
                .map(this::open);
    }

    /** Says whether there was such a log. */
    public synchronized boolean delete(String id) throws IOException {
        if (find(id).isEmpty()) {
            return false;
        }
        if (directory.resolve(id).equals(live)) {
            throw new Refusal(Refusal.Code.BUSY, "this flight is still under way");
        }
        remove(directory.resolve(id));
        return true;
    }

    /** A flight that outgrows this goes on in a new log. */
    long maxLogBytes() {
        return Math.min(LARGEST_LOG_BYTES, maxBytes / LOGS_AT_LEAST);
    }

    long freeBytes() {
        return directory.toFile().getUsableSpace();
    }

    /** Makes room for a log of the largest size, and names its directory. */
    synchronized Path begin() throws IOException {
        Files.createDirectories(directory);
        List<Path> logs = newestFirst();
        long bytes = maxLogBytes();
        for (int rank = 0; rank < logs.size(); rank++) {
            bytes += open(logs.get(rank)).bytes();
            if (bytes > maxBytes || rank >= MAX_FLIGHTS - 1) {
                remove(logs.get(rank));
            }
        }
        Path begun = directory.resolve(Integer.toString(logs.isEmpty() ? 1 : number(logs.get(0)) + 1));
        live = begun;
        return begun;
    }

    void ended() {
        live = null;
    }

    private FlightLog open(Path path) {
        return new FlightLog(path, path.equals(live));
    }

    private List<Path> newestFirst() throws IOException {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.list(directory)) {
            return paths.filter(
                            path -> ID.matcher(path.getFileName().toString()).matches() && Files.isDirectory(path))
                    .sorted(Comparator.comparingInt(FlightLogs::number).reversed())
                    .toList();
        }
    }

    private static int number(Path log) {
        return Integer.parseInt(log.getFileName().toString());
    }

    private static void remove(Path log) throws IOException {
        try (Stream<Path> paths = Files.walk(log)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        }
    }
}
