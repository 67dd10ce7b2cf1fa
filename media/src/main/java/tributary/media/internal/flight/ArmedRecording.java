package tributary.media.internal.flight;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.dataplane.internal.support.Problem;
import tributary.dataplane.internal.support.Refusal;

/** Records from arming to disarming, or to the flight's end. A recording that somebody else began is left alone. */
public final class ArmedRecording implements AutoCloseable {
    private final BooleanSupplier isRecording;
    private final Runnable startRecording;
    private final Runnable stopRecording;
    private final PeriodicTask follower = new PeriodicTask("armed-recording", Duration.ofDays(1), this::follow);
    private volatile boolean armed;
    private volatile @Nullable String refusal;
    private boolean wasArmed;
    private boolean startedHere;

    /** The commands may wait for the disk, and the first may throw a Refusal. */
    public ArmedRecording(BooleanSupplier isRecording, Runnable startRecording, Runnable stopRecording) {
        this.isRecording = isRecording;
        this.startRecording = startRecording;
        this.stopRecording = stopRecording;
    }

    public ArmedRecording start() {
        follower.start();
        return this;
    }

    /** Takes the kind of each of the node's events, without waiting. */
    public void onEvent(String kind) {
        if (kind.equals("armed") || kind.equals("disarmed") || kind.equals("flight_ended")) {
            armed = kind.equals("armed");
            follower.wake();
        }
    }

    public Optional<Problem> problem() {
        return Optional.ofNullable(refusal)
                .filter(reason -> !isRecording.getAsBoolean())
                .map(reason -> new Problem("Recording did not start when the drone armed: " + reason + ".", ""));
    }

    @Override
    public void close() {
        follower.close();
    }

    private void follow() {
        boolean isArmed = armed;
        if (isArmed && !wasArmed && !isRecording.getAsBoolean()) {
            try {
                startRecording.run();
                startedHere = true;
                refusal = null;
            } catch (Refusal e) {
                refusal = e.getMessage();
            }
        } else if (!isArmed && startedHere) {
            startedHere = false;
            stopRecording.run();
        }
        wasArmed = isArmed;
    }
}
