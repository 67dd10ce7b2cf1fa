package tributary.media.internal.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Keeps the last few MP4 views, since a player asks for many ranges of one. It makes one at a time. */
public final class Mp4Views {
    private static final int KEPT = 3;

    private record Kept(Path file, Mp4View view) {}

    private final Deque<Kept> newestFirst = new ConcurrentLinkedDeque<>();

    /** Reads the recording's first {@code fileBytes} through, unless that was done lately. */
    public Mp4View of(Path file, long fileBytes) throws IOException {
        Optional<Mp4View> kept = find(file, fileBytes);
        return kept.isPresent() ? kept.get() : make(file, fileBytes);
    }

    /** A later recording may be given the name of a deleted one. */
    public void forget(Path file) {
        newestFirst.removeIf(kept -> kept.file.equals(file));
    }

    private synchronized Mp4View make(Path file, long fileBytes) throws IOException {
        Optional<Mp4View> madeMeanwhile = find(file, fileBytes);
        if (madeMeanwhile.isPresent()) {
            return madeMeanwhile.get();
        }
        if (newestFirst.size() == KEPT) {
            newestFirst.pollLast();
        }
        Mp4View view = new Mp4View(file, fileBytes);
        newestFirst.addFirst(new Kept(file, view));
        return view;
    }

    private Optional<Mp4View> find(Path file, long fileBytes) {
        return newestFirst.stream()
                .filter(kept -> kept.file.equals(file) && kept.view.fileBytes() == fileBytes)
                .map(Kept::view)
                .findFirst();
    }
}
