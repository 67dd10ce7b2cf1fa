package tributary.protocol.internal.rtsp;

/** A request that cannot be granted. The message is for the viewer. */
public final class RtspException extends Exception {
    private static final long serialVersionUID = 1;

    private final RtspResponse.Status status;

    public RtspException(RtspResponse.Status status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public RtspResponse response() {
        return new RtspResponse(status).body("text/plain", getMessage() + "\r\n");
    }
}
