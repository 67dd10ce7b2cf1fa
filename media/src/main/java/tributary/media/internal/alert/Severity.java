package tributary.media.internal.alert;

/** Least urgent first. */
public enum Severity {
    /** Something that was wrong is right again. */
    GOOD,
    INFO,
    WARNING,
    /** Stays until it is acknowledged, even when its cause has gone. */
    CRITICAL
}
