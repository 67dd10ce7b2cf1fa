package tributary.dataplane.internal.combine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.protocol.wfb.Announcement;

/** The stream keys announced so far, the most recently announced first. */
final class KeyRing {
    /** Old keys are remembered so that replaying their packets repeats no output. */
    private static final int REMEMBERED = 256;

    /** Bounds the work that a forged packet can cause. */
    private static final int TRIED = 4;

    private final List<StreamKey> keys = new ArrayList<>();

    /** Moves the announcement's key to the front, and returns it if it was not among those being tried. */
    @Nullable
    StreamKey announce(Announcement announcement) {
        int at = 0;
        while (at < keys.size() && !keys.get(at).announcement.streamKeyHex().equals(announcement.streamKeyHex())) {
            at++;
        }
        boolean known = at < keys.size();
        StreamKey key = known ? keys.remove(at) : new StreamKey(announcement);
        keys.add(0, key);
        for (int oldest = keys.size() - 1; keys.size() > REMEMBERED; oldest--) {
            if (keys.get(oldest).session == null) {
                keys.remove(oldest);
            }
        }
        return key.session == null && !key.isRetired() && (!known || at >= TRIED) ? key : null;
    }

    /** How many keys, from the front, are worth trying on a packet. */
    int triedCount() {
        return Math.min(TRIED, keys.size());
    }

    StreamKey get(int rank) {
        return keys.get(rank);
    }
}
