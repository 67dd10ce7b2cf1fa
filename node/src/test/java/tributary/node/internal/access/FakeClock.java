package tributary.node.internal.access;

import java.time.Duration;
import java.time.Instant;
import tributary.dataplane.internal.support.NodeClock;

final class FakeClock implements NodeClock {
    private long monotonicMs = -5000;
    private long wallMs = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

    void pass(Duration time) {
        monotonicMs += time.toMillis();
        wallMs += time.toMillis();
    }

    void jumpYears(int years) {
        wallMs += Duration.ofDays(365L * years).toMillis();
    }

    void reboot() {
        monotonicMs = 0;
    }

    @Override
    public long monotonicMs() {
        return monotonicMs;
    }

    @Override
    public long wallMs() {
        return wallMs;
    }
}
