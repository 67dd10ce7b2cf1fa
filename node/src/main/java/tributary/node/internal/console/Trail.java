package tributary.node.internal.console;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.CombineReport.Antenna;
import tributary.dataplane.internal.report.CombineReport.Source;
import tributary.dataplane.internal.report.CombineReport.SourceKind;
import tributary.dataplane.internal.report.CombineReport.Stream;

/** Where the drone flew, and who heard it best there. The node keeps it, so that it outlasts a phone's sleep. */
final class Trail {
    static final int MAX_POINTS = 2000;
    private static final double SPACING_METRES = 10;
    /** Sources that heard this nearly as much as the best are told apart by their signal. */
    private static final double CLOSE_SECOND = 0.97;

    /**
     * @param best the device id or forwarder that heard the most of the video; null where nobody heard any
     * @param lossy whether video was lost, even with every source combined
     */
    record Point(
            long number, double lat, double lon, @Nullable String best, boolean lossy) {}

    /** @param id changes when the trail starts afresh, after which a reader has to drop what it has */
    record Stretch(String id, int maxPoints, List<Point> points) {}

    private final String deviceId;
    private final Deque<Point> points = new ArrayDeque<>();
    private String id = UUID.randomUUID().toString();
    private @Nullable Stream before;
    private boolean lostSinceLastPoint;

    Trail(String deviceId) {
        this.deviceId = deviceId;
    }

    /** A report that was seen before adds nothing. The drone is null while its position is not known. */
    synchronized void observe(@Nullable Position drone, Stream video) {
        Stream earlier = before;
        before = video;
        if (earlier == null || earlier.equals(video) || video.packetsIn() < earlier.packetsIn()) {
            return;
        }
        lostSinceLastPoint |= video.lost() > earlier.lost();
        Point last = points.peekLast();
        if (drone == null || (last != null && drone.metresTo(new Position(last.lat(), last.lon())) < SPACING_METRES)) {
            return;
        }
        if (points.size() == MAX_POINTS) {
            points.removeFirst();
        }
        String best = best(earlier, video);
        long number = last == null ? 1 : last.number() + 1;
        points.addLast(new Point(number, drone.lat(), drone.lon(), best, lostSinceLastPoint || best == null));
        lostSinceLastPoint = false;
    }

    synchronized Stretch after(long number) {
        return new Stretch(
                id,
                MAX_POINTS,
                points.stream().filter(point -> point.number() > number).toList());
    }

    synchronized void clear() {
        points.clear();
        lostSinceLastPoint = false;
        id = UUID.randomUUID().toString();
    }

    private @Nullable String best(Stream earlier, Stream now) {
        long most = now.sources().stream()
                .mapToLong(source -> heardSince(earlier, source))
                .max()
                .orElse(0);
        return now.sources().stream()
                .filter(source -> most > 0 && heardSince(earlier, source) >= most * CLOSE_SECOND)
                .max(Comparator.comparingInt(Trail::signal).thenComparingLong(source -> heardSince(earlier, source)))
                .map(source -> source.kind() == SourceKind.LOCAL ? deviceId : source.name())
                .orElse(null);
    }

    private static long heardSince(Stream earlier, Source source) {
        return source.heard()
                - earlier.sources().stream()
                        .filter(other -> isSame(other, source))
                        .mapToLong(Source::heard)
                        .sum();
    }

    /** A relay may change its address; the senders to one {@code udp:} radio differ only in theirs. */
    private static boolean isSame(Source one, Source other) {
        return one.name().equals(other.name())
                && (one.kind() == SourceKind.RELAY || one.address().equals(other.address()));
    }

    private static int signal(Source source) {
        return source.antennas().stream().mapToInt(Antenna::rssiAvg).max().orElse(Integer.MIN_VALUE);
    }
}
