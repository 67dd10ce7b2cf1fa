package tributary.dataplane.internal.combine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.CombineReport.Antenna;

/** Lets reports and samples each read one source's signals at their own pace, while a packet is summed only once. */
final class SignalWindows {
    private final AntennaStatistics arriving;
    private @Nullable AntennaStatistics unreported;
    private @Nullable AntennaStatistics unsampled;

    SignalWindows(AntennaStatistics arriving) {
        this.arriving = arriving;
    }

    List<Antenna> sinceLastReport() {
        if (unreported == null || unsampled == null) {
            return arriving.drain();
        }
        // What no sample has taken in a whole report's time is stale.
        unsampled.drain();
        return drain(unreported, unsampled);
    }

    List<Antenna> sinceLastSample() {
        if (unreported == null || unsampled == null) {
            unreported = new AntennaStatistics();
            unsampled = new AntennaStatistics();
        }
        return drain(unsampled, unreported);
    }

    private List<Antenna> drain(AntennaStatistics own, AntennaStatistics other) {
        for (Antenna sum : arriving.drain()) {
            own.add(sum);
            other.add(sum);
        }
        return own.drain();
    }
}
