package tributary.lab.internal.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Usage;

/** What a node's process holds. */
record Footprint(double liveHeapMb, double rssMb, long threads, long descriptors) {
    /** Counting the live heap makes the node collect all its garbage, and so pause. */
    static Footprint of(LabNode node) throws IOException {
        Path process = Path.of("/proc", Long.toString(node.pid()));

        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String histogram = node.host().inside().run(jcmd, Long.toString(node.pid()), "GC.class_histogram");
        try (Stream<Path> open = Files.list(process.resolve("fd"))) {
            return new Footprint(
                    number("Total +\\d+ +(\\d+)", histogram) / 1e6,
                    Usage.rssMb(node.pid()),
                    Usage.threads(node.pid()),
                    open.count());
        }
    }

    private static long number(String pattern, String text) throws IOException {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (!found.find()) {
            throw new IOException("no " + pattern + " in: " + text);
        }
        return Long.parseLong(found.group(1));
    }
}
