package tributary.media.internal.whep;

import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.media.internal.broadcast.PacketHistory;
import tributary.media.internal.convert.Rendition;
import tributary.protocol.internal.rtp.Frame;

/** Decides, as the stream changes, whether one browser gets it as it is or converted. */
final class RenditionChoice {
    private final Set<String> offered;
    /** Null if there is none that it could be given. */
    private final @Nullable Rendition fallback;

    private boolean converted;
    private volatile boolean pictureLost;

    /** Codecs go by their names in SDP. */
    RenditionChoice(Set<String> offered, boolean hasConverter) {
        this.offered = offered;
        fallback = Stream.of(Rendition.values())
                .filter(rendition -> hasConverter && offered.contains(rendition.name()))
                .findFirst()
                .orElse(null);
    }

    boolean canServe(String encoding) {
        return fallback != null || offered.contains(encoding);
    }

    /** Null for the video as it is. */
    @Nullable
    Rendition rendition() {
        return converted ? fallback : null;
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
        converted = fallback != null
                && (!offered.contains(original.key().encoding()) || original.reordered() || cannotBegin);
        return converted != before;
    }
}
