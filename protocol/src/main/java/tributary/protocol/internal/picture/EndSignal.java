package tributary.protocol.internal.picture;

/** Whether something that says "this is the end", such as RTP's marker bit, has earned belief. */
final class EndSignal {
    /** About ten seconds of pictures. */
    private static final int PROOFS_AFTER_A_MISTAKE = 600;

    private final int proofs;
    private int proofsNeeded;

    EndSignal(int proofs) {
        this.proofs = proofs;
        this.proofsNeeded = proofs;
    }

    boolean isTrusted() {
        return proofsNeeded == 0;
    }

    void wasRight() {
        proofsNeeded = Math.max(0, proofsNeeded - 1);
    }

    void wasWrong() {
        proofsNeeded = PROOFS_AFTER_A_MISTAKE;
    }

    /** What was learnt in its favour no longer counts. */
    void doubt() {
        proofsNeeded = Math.max(proofsNeeded, proofs);
    }
}
