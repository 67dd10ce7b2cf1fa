package tributary.protocol.internal.sdp;

/** An offer that cannot be answered. The message is for the viewer. */
public final class SdpException extends Exception {
    private static final long serialVersionUID = 1;

    SdpException(String message) {
        super(message);
    }
}
