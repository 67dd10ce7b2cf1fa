package tributary.device.internal.clock;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.file.Files;
import java.nio.file.Path;

/** Asks whether a time service has set the wall clock. Without one, a Raspberry Pi's is whatever it last saved. */
public final class TimeSync {
    private static final Path TIMESYNCD_FLAG = Path.of("/run/systemd/timesync/synchronized");
    /** Room for a struct timex, whose zero modes only read. */
    private static final int TIMEX_BYTES = 256;

    private static final int TIME_ERROR = 5;

    interface Libc extends Library {
        int adjtimex(byte[] timex);
    }

    private static final Libc LIBC = Native.load(Platform.C_LIBRARY_NAME, Libc.class);

    private TimeSync() {}

    /** The service's sandbox refuses the system call, which leaves the flag of systemd-timesyncd. */
    public static boolean isSynchronised() {
        if (Files.exists(TIMESYNCD_FLAG)) {
            return true;
        }
        int state = LIBC.adjtimex(new byte[TIMEX_BYTES]);
        return state >= 0 && state != TIME_ERROR;
    }
}
