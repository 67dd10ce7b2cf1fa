package tributary.dataplane.internal.support;

/**
 * A failure that the user must fix.
 *
 * @param remedy what to do; empty where the text says it
 */
public record Problem(String text, String remedy) {}
