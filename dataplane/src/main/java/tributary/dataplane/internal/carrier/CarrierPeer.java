package tributary.dataplane.internal.carrier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.ByteBuffer;
import tributary.protocol.internal.carrier.CarrierSession;
import tributary.protocol.internal.carrier.RecordType;
import tributary.protocol.internal.carrier.ReplayWindow;

/**
 * Another node's session, and the records that we owe it. A recording holds the key's proof too, so a session is verified
 * only by the answer to a random challenge, and only its frames from that one on count.
 */
final class CarrierPeer {
    private static final long CHALLENGE_EVERY_NS = MILLISECONDS.toNanos(50);
    private static final long FORGET_AFTER_NS = SECONDS.toNanos(10);

    /** One acknowledgement then serves several frames. */
    private static final long ACK_DELAY_NS = MILLISECONDS.toNanos(3);

    final CarrierSession session;
    final ReplayWindow window = new ReplayWindow();
    final Reassembler reassembler = new Reassembler();

    private final long challenge;
    private boolean isVerified;
    private long forgetNs;
    private long nextChallengeNs;
    private boolean owesChallenge;
    private boolean owesAnswer;
    private long answer;
    private boolean owesAck;
    private long ackDueNs;

    CarrierPeer(CarrierSession session, long challenge, long nowNs) {
        this.session = session;
        this.challenge = challenge;
        this.nextChallengeNs = nowNs;
        this.forgetNs = nowNs + FORGET_AFTER_NS;
    }

    boolean isVerified() {
        return isVerified;
    }

    /** A frame that was kept back from us cannot be let in much later: by then its session needs a new challenge. */
    boolean hasExpired(long nowNs) {
        return nowNs - forgetNs > 0;
    }

    void onNewFrame(long nowNs) {
        if (isVerified) {
            forgetNs = nowNs + FORGET_AFTER_NS;
        } else if (nowNs - nextChallengeNs >= 0) {
            owesChallenge = true;
            nextChallengeNs = nowNs + CHALLENGE_EVERY_NS;
        }
    }

    void onChallenge(long number) {
        owesAnswer = true;
        answer = number;
    }

    void onAnswer(long number) {
        if (!isVerified && number == challenge) {
            isVerified = true;
            owesChallenge = false;
            window.closeGaps();
        }
    }

    void scheduleAck(long nowNs) {
        if (!owesAck) {
            owesAck = true;
            ackDueNs = nowNs + ACK_DELAY_NS;
        }
    }

    /** How long until what we owe is worth a frame of its own. */
    long untilDueNs(long nowNs) {
        if (owesChallenge || owesAnswer) {
            return 0;
        }
        return owesAck ? ackDueNs - nowNs : Long.MAX_VALUE;
    }

    /** Adds what we owe to a frame that is leaving, as far as it fits. */
    void writeOwed(ByteBuffer body) {
        if (owesAnswer && RecordType.ANSWER.fitsIn(body)) {
            RecordType.ANSWER.begin(body).putLong(answer);
            owesAnswer = false;
        }
        if (owesChallenge && RecordType.CHALLENGE.fitsIn(body)) {
            RecordType.CHALLENGE.begin(body).putLong(session.id()).putLong(challenge);
            owesChallenge = false;
        }
        if (owesAck && RecordType.ACK.fitsIn(body)) {
            window.write(RecordType.ACK.begin(body).putLong(session.id()));
            owesAck = false;
        }
    }
}
