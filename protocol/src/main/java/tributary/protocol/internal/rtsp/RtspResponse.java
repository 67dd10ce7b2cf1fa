package tributary.protocol.internal.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A response in the making. */
public final class RtspResponse {
    public enum Status {
        OK(200, "OK"),
        BAD_REQUEST(400, "Bad Request"),
        UNAUTHORIZED(401, "Unauthorized"),
        FORBIDDEN(403, "Forbidden"),
        NOT_FOUND(404, "Not Found"),
        TOO_MANY_VIEWERS(453, "Not Enough Bandwidth"),
        SESSION_NOT_FOUND(454, "Session Not Found"),
        WRONG_STATE(455, "Method Not Valid in This State"),
        UNSUPPORTED_TRANSPORT(461, "Unsupported Transport"),
        NOT_IMPLEMENTED(501, "Not Implemented"),
        UNAVAILABLE(503, "Service Unavailable"),
        OPTION_NOT_SUPPORTED(551, "Option not supported");

        private final String line;

        Status(int code, String reason) {
            line = "RTSP/1.0 " + code + " " + reason;
        }
    }

    private final StringBuilder head;
    private String body = "";

    public RtspResponse(Status status) {
        head = new StringBuilder(status.line).append("\r\n");
        if (status == Status.UNAUTHORIZED) {
            // Digest would need the password itself, of which the node keeps only a hash.
            header("WWW-Authenticate", "Basic realm=\"Tributary\"");
        }
    }

    public RtspResponse header(String name, String value) {
        head.append(name).append(": ").append(value.replaceAll("[^ -~]", "?")).append("\r\n");
        return this;
    }

    public RtspResponse body(String type, String text) {
        body = text;
        return header("Content-Type", type).header("Content-Length", String.valueOf(text.getBytes(UTF_8).length));
    }

    public byte[] bytes() {
        return (head + "\r\n" + body).getBytes(UTF_8);
    }
}
