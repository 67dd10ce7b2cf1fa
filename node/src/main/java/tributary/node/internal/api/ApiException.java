package tributary.node.internal.api;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import java.time.Duration;
import tributary.config.internal.Json;

/** A refusal, answered as {@code {"error": {"code", "message"}}}. Throw it from a handler, or fail a stage with it. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String code;
    private final long retryAfterSeconds;

    public ApiException(int status, String code, String message) {
        this(status, code, message, 0);
    }

    private ApiException(int status, String code, String message, long retryAfterSeconds) {
        super(message, null, false, false);
        this.status = status;
        this.code = code;
        this.retryAfterSeconds = retryAfterSeconds;
    }

    public static ApiException badRequest(String message) {
        return new ApiException(400, "E_BAD_REQUEST", message);
    }

    public static ApiException notFound(String message) {
        return new ApiException(404, "E_NOT_FOUND", message);
    }

    public static ApiException tooManyRequests(String reason, Duration wait) {
        long seconds = Math.max(1, wait.plusMillis(999).toSeconds());
        return new ApiException(429, "E_RATE_LIMITED", reason + "; try again in " + seconds + " s", seconds);
    }

    public int status() {
        return status;
    }

    public String code() {
        return code;
    }

    HttpResponse response() {
        byte[] body = Json.bytes(new Answer(new Problem(code, String.valueOf(getMessage()))));
        HttpResponse response =
                HttpResponse.create().withStatus(status).withEntity(ContentTypes.APPLICATION_JSON, body);
        if (status == 401) {
            return response.addHeader(RawHeader.create("WWW-Authenticate", "Bearer"));
        }
        return retryAfterSeconds == 0
                ? response
                : response.addHeader(RawHeader.create("Retry-After", Long.toString(retryAfterSeconds)));
    }

    record Answer(Problem error) {}

    record Problem(String code, String message) {}
}
