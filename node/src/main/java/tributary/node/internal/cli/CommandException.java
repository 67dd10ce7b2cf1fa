package tributary.node.internal.cli;

/** Ends a command with a plain sentence on standard error. */
public final class CommandException extends RuntimeException {
    public static final int FAILED = 1;
    static final int USAGE = 2;
    static final int NO_NODE = 3;
    static final int NOT_ALLOWED = 4;

    private static final long serialVersionUID = 1;

    private final int exitCode;

    public CommandException(String message) {
        this(FAILED, message);
    }

    CommandException(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }

    public int exitCode() {
        return exitCode;
    }
}
