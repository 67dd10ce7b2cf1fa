package tributary.node.internal.support;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.Subscription;

/** The end of this process's log, for a node whose standard error is kept nowhere. */
final class RecentLog extends AppenderBase<ILoggingEvent> {
    private static final int MAX_CHARS = 128 * 1024;

    private final Deque<String> entries = new ArrayDeque<>();
    private int chars;

    Subscription attach() {
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        setContext(root.getLoggerContext());
        start();
        root.addAppender(this);
        return () -> root.detachAppender(this);
    }

    synchronized String text() {
        return String.join("", entries);
    }

    @Override
    protected synchronized void append(ILoggingEvent event) {
        String message = String.valueOf(event.getFormattedMessage()).replaceAll("\\p{Cc}", " ");
        String stack = event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy());
        String entry = event.getInstant() + " " + event.getLevel() + " " + event.getLoggerName() + ": " + message + "\n"
                + stack;
        entries.add(entry);
        chars += entry.length();
        while (chars > MAX_CHARS) {
            chars -= entries.remove().length();
        }
    }
}
