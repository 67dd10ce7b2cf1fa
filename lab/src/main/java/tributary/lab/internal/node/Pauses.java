package tributary.lab.internal.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.regex.Pattern;
import tributary.lab.internal.flight.LabNode;

/** A node's collector pauses, from the log that Java writes. */
final class Pauses {
    private static final Pattern PAUSE = Pattern.compile("Pause .* ([0-9.]+)ms");

    private final Path log;
    private int charactersRead;

    /** Takes effect at the node's next launch. */
    Pauses(LabNode node, Path directory) {
        log = directory.resolve(node.id() + ".gc");
        node.environment().put("TRIBUTARY_JAVA_OPTS", "-Xlog:gc:file=" + log);
    }

    /** Those since the last call, in milliseconds. */
    DoubleSummaryStatistics drainMs() throws IOException {
        String news = Files.readString(log).substring(charactersRead);
        charactersRead += news.length();
        return PAUSE.matcher(news)
                .results()
                .mapToDouble(pause -> Double.parseDouble(pause.group(1)))
                .summaryStatistics();
    }
}
