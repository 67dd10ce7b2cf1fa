package tributary.config.internal;

/** A setting that cannot be used. The message names the key and where it was set. */
public final class SettingsException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public SettingsException(String message) {
        super(message);
    }
}
