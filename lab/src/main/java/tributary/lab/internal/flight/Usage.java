package tributary.lab.internal.flight;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Linux says that a process has used. */
public final class Usage {
    private Usage() {}

    /** User and system time of all its threads. */
    public static Duration cpu(long pid) throws IOException {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow(() -> new IOException("process " + pid + " has ended"));
    }

    public static double rssMb(long pid) throws IOException {
        return status(pid, "VmRSS") / 1024.0;
    }

    public static long threads(long pid) throws IOException {
        return status(pid, "Threads");
    }

    private static long status(long pid, String field) throws IOException {
        String status = Files.readString(Path.of("/proc", Long.toString(pid), "status"));
        Matcher found = Pattern.compile(field + ":\\s+(\\d+)").matcher(status);
        if (!found.find()) {
            throw new IOException("process " + pid + " has ended");
        }
        return Long.parseLong(found.group(1));
    }
}
