package tributary.actors.internal.rekey;

import tributary.protocol.internal.pairing.MeshKeys;

/** Which key a relay has on the air. One that holds two and has lost its receiver tries them in turn. */
final class MeshKeyChoice {
    static final long TRY_OTHER_AFTER_MS = 5000;

    /** Long enough for a mesh to form and find its routes. */
    static final long TRY_EACH_MS = 20_000;

    private MeshKeys keys;
    private String onAir;
    private long turnEndsMs;

    MeshKeyChoice(MeshKeys keys, long nowMs) {
        this.keys = keys;
        this.onAir = keys.current();
        this.turnEndsMs = nowMs + TRY_EACH_MS;
    }

    MeshKeys keys() {
        return keys;
    }

    void onAnswer(MeshKeys latest, long nowMs) {
        keys = latest;
        if (!onAir.equals(latest.current())) {
            turnTo(latest.current(), nowMs);
        }
    }

    String choose(boolean receiverAnswers, long nowMs) {
        if (receiverAnswers) {
            turnEndsMs = Math.max(turnEndsMs, nowMs + TRY_OTHER_AFTER_MS);
        } else if (keys.next().isPresent() && nowMs >= turnEndsMs) {
            turnTo(onAir.equals(keys.current()) ? keys.next().get() : keys.current(), nowMs);
        }
        return onAir;
    }

    private void turnTo(String key, long nowMs) {
        onAir = key;
        turnEndsMs = nowMs + TRY_EACH_MS;
    }
}
