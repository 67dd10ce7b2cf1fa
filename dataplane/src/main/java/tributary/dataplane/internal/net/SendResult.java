package tributary.dataplane.internal.net;

/** What became of one frame or datagram that was handed to the kernel. */
public enum SendResult {
    SENT,
    /** The socket's or the driver's queue is full. */
    BUSY,
    /** It is above the interface's MTU. */
    TOO_LONG,
    /** The interface is down or gone, or the host refused. */
    FAILED;

    private static final int EMSGSIZE = 90;

    /** Call it right after the system call, with what that returned. */
    static SendResult of(long written) {
        if (written >= 0) {
            return SENT;
        }
        return switch (Libc.errno()) {
            case Libc.EAGAIN, Libc.ENOBUFS -> BUSY;
            case EMSGSIZE -> TOO_LONG;
            default -> FAILED;
        };
    }
}
