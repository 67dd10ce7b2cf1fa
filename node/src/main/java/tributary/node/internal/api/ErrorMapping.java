package tributary.node.internal.api;

import akka.http.scaladsl.model.IllegalUriException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.Refusal;

/** Turns whatever went wrong into what the caller is told. The details of the unforeseen go only to the log. */
final class ErrorMapping {
    private static final Logger log = LoggerFactory.getLogger(ErrorMapping.class);

    private ErrorMapping() {}

    static ApiException explain(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null && (failure instanceof CompletionException || failure instanceof ExecutionException)) {
            return explain(cause);
        }
        if (failure instanceof ApiException refusal) {
            return refusal;
        }
        if (failure instanceof Refusal refusal) {
            return new ApiException(
                    refusal.code().status(), "E_" + refusal.code().name(), refusal.getMessage());
        }
        if (failure instanceof IllegalUriException) {
            return ApiException.badRequest("the URL is not well formed");
        }
        log.error("A request failed", failure);
        if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            return new ApiException(503, "E_STORAGE_FAILED", "the node cannot use its disk: " + failure.getMessage());
        }
        if (failure instanceof TimeoutException) {
            return new ApiException(503, "E_BUSY", "the node did not finish in time");
        }
        return new ApiException(500, "E_INTERNAL", "the node failed; its log says why");
    }
}
