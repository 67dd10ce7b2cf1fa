package tributary.media.internal.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The directory of recordings. They are numbered, because the date in their names may be years off. */
public class Recordings {
    private static final Pattern NAME = Pattern.compile("flight-\\d{4,9}-[\\w-]+\\.ts");
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Path directory;

    public Recordings(Path directory) {
        this.directory = directory;
    }

    Path directory() {
        return directory;
    }

    public List<Path> newestFirst() throws IOException {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(Recordings::isRecording)
                    .sorted(Comparator.comparingInt(Recordings::number).reversed())
                    .toList();
        }
    }

    /** Finds nothing but recordings, whatever the name holds. */
    public Optional<Path> find(String name) {
        return Optional.of(name)
                .filter(NAME.asMatchPredicate())
                .map(directory::resolve)
                .filter(Recordings::isRecording);
    }

    Path next(long wallMs) throws IOException {
        int last = newestFirst().stream().findFirst().map(Recordings::number).orElse(0);
        return directory.resolve(
                String.format(Locale.ROOT, "flight-%04d-%s.ts", last + 1, DATE.format(Instant.ofEpochMilli(wallMs))));
    }

    /** Of the disk that holds the directory, or will. */
    long freeBytes() {
        Path existing = directory;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return existing.toFile().getUsableSpace();
    }

    private static boolean isRecording(Path file) {
        return NAME.matcher(file.getFileName().toString()).matches()
                && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
    }

    private static int number(Path file) {
        return Integer.parseInt(file.getFileName().toString().split("-", 3)[1]);
    }
}
