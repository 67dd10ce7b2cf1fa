package tributary.media.internal.whep;

import java.util.Set;
import tributary.media.internal.broadcast.PacketHistory;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;

/** Decides, as the stream changes, whether one browser gets it as it is or converted. */
final class RenditionChoice {
    private final Set<VideoCodec> offered;
    private final boolean convertible;
    private boolean converted;
    private volatile boolean pictureLost;

    RenditionChoice(Set<VideoCodec> offered, boolean hasConverter) {
        this.offered = offered;
        this.convertible = hasConverter && offered.contains(VideoCodec.H264);
    }

    boolean canServe(VideoCodec codec) {
        return convertible || offered.contains(codec);
    }

    boolean isConverted() {
        return converted;
    }

    /** The browser waits for an IDR picture. For any thread. */
    void pictureLost() {
        pictureLost = true;
    }

    /** The answer is whether the choice has changed. */
    boolean update(PacketHistory.Head original, boolean playing) {
        // A browser that began at an IDR picture plays on through intra refresh, but none can begin in it.
        boolean hasIdr = original.key().entry() == Frame.Entry.IDR;
        boolean cannotBegin = !hasIdr && (converted || !playing || pictureLost);
        if (hasIdr) {
            pictureLost = false;
        }
        boolean before = converted;
        converted = convertible && (!offered.contains(original.key().codec()) || original.reordered() || cannotBegin);
        return converted != before;
    }
}
