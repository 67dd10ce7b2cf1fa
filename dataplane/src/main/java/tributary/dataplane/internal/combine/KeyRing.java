package tributary.dataplane.internal.combine;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.protocol.wfb.Announcement;

/** The stream keys announced so far, the most recently announced or used first. */
final class KeyRing {
    /** Old keys are remembered so that replaying their packets repeats no output. */
    private static final int REMEMBERED = 256;

    /** Bounds the work that a forged packet can cause. */
    private static final int TRIED = 4;

    private final List<StreamKey> keys = new ArrayList<>();

    /**
     * Moves the announcement's key to the front, and returns it if it was not among those being tried.
     *
     * @param name a number that tells the key from others and gives none of it away
     */
    @Nullable
    StreamKey announce(Announcement announcement, long name, long nowNs) {
        int at = 0;
        while (at < keys.size() && !keys.get(at).announcement.streamKeyHex().equals(announcement.streamKeyHex())) {
            at++;
        }
        boolean known = at < keys.size();
        StreamKey key = known
                ? keys.remove(at)
                : new StreamKey(announcement, HexFormat.of().toHexDigits((int) name), nowNs);
        keys.add(0, key);
        for (int oldest = keys.size() - 1; keys.size() > REMEMBERED; oldest--) {
            if (keys.get(oldest).session == null) {
                keys.remove(oldest);
            }
        }
        return key.owner == StreamKey.Owner.UNDECIDED && (!known || at >= TRIED) ? key : null;
    }

    /** Moves a key that has opened a packet to the front, so that another drone's changes of key do not hide it. */
    void promote(int rank) {
        keys.add(0, keys.remove(rank));
    }

    /** How many keys, from the front, are worth trying on a packet. */
    int triedCount() {
        return Math.min(TRIED, keys.size());
    }

    StreamKey get(int rank) {
        return keys.get(rank);
    }
}
