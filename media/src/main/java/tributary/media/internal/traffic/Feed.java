package tributary.media.internal.traffic;

import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import tributary.dataplane.internal.support.Failures;
import tributary.protocol.internal.adsb.AircraftReport;

/** One source of aircraft. It is read on a thread of its own, which is interrupted to end it. */
interface Feed {
    /** Where a feed puts what it learns. */
    interface Listener {
        void accept(AircraftReport report);

        void statusChanged(FeedStatus status);
    }

    /**
     * Reads what there is to read, and tells the listener how that went.
     *
     * @return how long to wait before the next round
     */
    Duration read(Listener listener) throws InterruptedException;

    /** Words for a failure to reach a feed. The JDK gives the commonest no message. */
    static String describe(String host, IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException || cause instanceof UnknownHostException) {
                return "the name " + host + " cannot be resolved";
            }
        }
        return host + ": " + (failure instanceof ConnectException ? "cannot connect" : Failures.describe(failure));
    }
}
