package tributary.media.internal.flightlog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.media.internal.flightlog.FlightReview.Loss;
import tributary.media.internal.flightlog.FlightReview.TrackPoint;
import tributary.protocol.internal.flightlog.Sample;

/** Joins the samples in which video was lost into stretches. */
final class LossFinder {
    /** Losses this close together are one to the pilot. */
    private static final long JOIN_WITHIN_MS = 2500;

    private final List<Loss> losses = new ArrayList<>();
    private boolean videoBegan;

    /** Takes the sample that covers this span, and says whether it lost video. */
    boolean accept(Sample.Video video, long fromMs, long untilMs, @Nullable TrackPoint lastKnown) {
        boolean blackout = videoBegan && video.delivered() == 0;
        videoBegan |= video.delivered() > 0;
        Loss last = losses.isEmpty() ? null : losses.get(losses.size() - 1);
        if (!blackout && video.lost() == 0) {
            if (last != null && !last.returned()) {
                losses.set(
                        losses.size() - 1,
                        new Loss(
                                last.atMs(),
                                last.durationMs(),
                                last.lostPayloads(),
                                last.blackoutMs(),
                                true,
                                last.where()));
            }
            return false;
        }
        if (last == null || fromMs - last.atMs() - last.durationMs() > JOIN_WITHIN_MS) {
            last = new Loss(fromMs, 0, 0, 0, true, lastKnown);
            losses.add(last);
        }
        losses.set(
                losses.size() - 1,
                new Loss(
                        last.atMs(),
                        untilMs - last.atMs(),
                        last.lostPayloads() + video.lost(),
                        last.blackoutMs() + (blackout ? untilMs - fromMs : 0),
                        !blackout,
                        last.where()));
        return true;
    }

    List<Loss> losses() {
        return losses;
    }
}
