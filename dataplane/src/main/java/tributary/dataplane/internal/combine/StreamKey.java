package tributary.dataplane.internal.combine;

import org.jspecify.annotations.Nullable;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.PacketCipher;

/** A key that the drone has announced, and what has become of it. */
final class StreamKey {
    final Announcement announcement;
    final PacketCipher cipher;

    /** Set while its fragments are being combined. */
    @Nullable
    Session session;

    /** The last position that its session covered; -1 if it has had none. Nothing up to there may leave again. */
    long spentUpTo = -1;

    long retiredNs;

    StreamKey(Announcement announcement) {
        this.announcement = announcement;
        this.cipher = announcement.cipher();
    }

    boolean isRetired() {
        return session == null && spentUpTo >= 0;
    }
}
