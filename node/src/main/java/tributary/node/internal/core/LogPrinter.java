package tributary.node.internal.core;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.io.PrintStream;
import java.time.temporal.ChronoUnit;

/** Prints one line an entry, and folds an entry that repeats into a count. */
final class LogPrinter extends AppenderBase<ILoggingEvent> {
    private static final int REPEATS_PER_COUNT = 1000;

    private final PrintStream out;
    private String previous = "";
    private int repeats;

    LogPrinter(PrintStream out) {
        this.out = out;
    }

    @Override
    protected void append(ILoggingEvent event) {
        String logger = event.getLoggerName();
        // Other devices' words must not be able to forge a line or steer the terminal.
        String entry = event.getLevel() + " " + logger.substring(logger.lastIndexOf('.') + 1) + ": "
                + String.valueOf(event.getFormattedMessage()).replaceAll("\\p{Cc}", " ");
        if (entry.equals(previous) && ++repeats < REPEATS_PER_COUNT) {
            return;
        }
        printRepeats();
        previous = entry;
        out.println(event.getInstant().truncatedTo(ChronoUnit.MILLIS) + " " + entry);
        if (event.getThrowableProxy() != null) {
            out.print(ThrowableProxyUtil.asString(event.getThrowableProxy()));
        }
    }

    @Override
    public synchronized void stop() {
        printRepeats();
        super.stop();
    }

    private void printRepeats() {
        if (repeats > 0) {
            out.println("(repeated " + repeats + " more times)");
            repeats = 0;
        }
    }
}
