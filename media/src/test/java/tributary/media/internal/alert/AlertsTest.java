package tributary.media.internal.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.dronefleet.mavlink.common.MavSeverity;
import io.dronefleet.mavlink.common.Statustext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tributary.media.internal.flight.Frames;
import tributary.media.internal.flight.ManualClock;

class AlertsTest {
    private final ManualClock clock = new ManualClock();
    private final List<Alert> published = new ArrayList<>();
    private final Alerts alerts = new Alerts(clock, (kind, payload) -> published.add((Alert) payload));
    private boolean armed;
    private final AutopilotWarnings warnings = new AutopilotWarnings(alerts, () -> armed);

    @Test
    void aFloodPushesOutNeitherALastingTroubleNorAnAlarm() {
        alerts.raise(Condition.NODE_HOT, "ridge", Severity.WARNING, "ridge is hot");
        alerts.announce("autopilot_warning", "Crash", Severity.CRITICAL, "Crash");
        IntStream.range(0, 500).forEach(mode -> alerts.announce("mode_changed", "MODE " + mode, Severity.INFO, "Mode"));
        assertThat(alerts.all()).hasSize(Alerts.MAX_ALERTS);

        clock.advance(Alerts.NEWS_LASTS_MS);
        assertThat(alerts.all()).extracting(Alert::text).containsExactly("ridge is hot", "Crash");
    }

    @Test
    void theAutopilotsWarningsAreToldOnceAndAreCriticalOnlyWhenArmed() {
        say(MavSeverity.MAV_SEVERITY_INFO, 0, "Reached waypoint 3");
        say(MavSeverity.MAV_SEVERITY_CRITICAL, 0, "PreArm: Need 3D Fix");
        say(MavSeverity.MAV_SEVERITY_CRITICAL, 0, "PreArm: Need 3D Fix");
        armed = true;
        say(MavSeverity.MAV_SEVERITY_CRITICAL, 0, "EKF\nvariance");

        assertThat(published)
                .extracting(Alert::text, Alert::severity)
                .containsExactly(
                        tuple("Autopilot: PreArm: Need 3D Fix", Severity.WARNING),
                        tuple("Autopilot: EKF variance", Severity.CRITICAL));
    }

    @Test
    void aLongTextIsJoined() {
        say(MavSeverity.MAV_SEVERITY_ERROR, 7, "a".repeat(50));
        say(MavSeverity.MAV_SEVERITY_ERROR, 7, "end");
        assertThat(published).extracting(Alert::subject).containsExactly("a".repeat(50) + "end");
    }

    @Test
    void aChattyAutopilotLeavesRoomForACriticalText() {
        armed = true;
        IntStream.range(0, 100).forEach(count -> say(MavSeverity.MAV_SEVERITY_WARNING, 0, "Vibration " + count));
        say(MavSeverity.MAV_SEVERITY_EMERGENCY, 0, "Crash");
        assertThat(published).hasSize(9).last().extracting(Alert::subject).isEqualTo("Crash");
    }

    private void say(MavSeverity severity, int id, String text) {
        warnings.accept(
                Frames.of(Statustext.builder()
                        .severity(severity)
                        .id(id)
                        .text(text)
                        .build()),
                clock.monotonicMs());
    }
}
