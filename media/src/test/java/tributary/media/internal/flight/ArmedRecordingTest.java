package tributary.media.internal.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import tributary.dataplane.internal.support.Refusal;

class ArmedRecordingTest {
    private final AtomicBoolean recording = new AtomicBoolean();

    @Test
    void recordingFollowsArming() {
        try (var follower =
                new ArmedRecording(recording::get, () -> recording.set(true), () -> recording.set(false)).start()) {
            for (String end : List.of("disarmed", "flight_ended")) {
                follower.onEvent("armed");
                await().untilTrue(recording);
                follower.onEvent(end);
                await().untilFalse(recording);
            }
        }
    }

    @Test
    void aRefusalBecomesAProblem() {
        Runnable refuse = () -> {
            throw new Refusal(Refusal.Code.DISK_FULL, "the disk is full");
        };
        try (var follower = new ArmedRecording(recording::get, refuse, () -> {}).start()) {
            follower.onEvent("armed");
            await().until(() -> follower.problem().isPresent());
            assertThat(follower.problem().orElseThrow().text()).contains("the disk is full");
        }
    }
}
