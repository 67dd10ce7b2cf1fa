package tributary.dataplane.internal.relay;

import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.Drops.Reason;
import tributary.protocol.internal.link.LinkSession;

final class DropReasons {
    private DropReasons() {}

    /** The reason under which to count a datagram; null if it was accepted. */
    static @Nullable Reason refusalOf(LinkSession.Verdict verdict) {
        return switch (verdict) {
            case ACCEPTED -> null;
            case FORGED -> Reason.FORGED_PROOF;
            case REPLAYED -> Reason.REPLAYED;
        };
    }
}
