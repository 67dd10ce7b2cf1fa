package tributary.actors.internal.gateway;

/** Judges this node's internet connection by the probes that got through. One alone proves little, so it takes two. */
final class InternetReachability {
    static final long LOST_AFTER_MS = 3_000;
    private static final int PROOFS_NEEDED = 2;

    private int proofs;
    private long lastProofMs;

    void probeSucceeded(long nowMs) {
        proofs = isRecent(nowMs) ? Math.min(proofs + 1, PROOFS_NEEDED) : 1;
        lastProofMs = nowMs;
    }

    boolean works(long nowMs) {
        return proofs == PROOFS_NEEDED && isRecent(nowMs);
    }

    private boolean isRecent(long nowMs) {
        return nowMs - lastProofMs < LOST_AFTER_MS;
    }
}
