package tributary.node.internal.api;

import akka.event.LoggingAdapter;
import akka.http.ParsingErrorHandler;
import akka.http.scaladsl.model.ErrorInfo;
import akka.http.scaladsl.model.HttpResponse;
import akka.http.scaladsl.model.StatusCode;
import akka.http.scaladsl.settings.ServerSettings;

/** Answers what is not HTTP in the API's own form, and logs nothing: anyone could fill the log that way. */
public final class MalformedRequests extends ParsingErrorHandler {
    @Override
    public HttpResponse handle(StatusCode status, ErrorInfo error, LoggingAdapter log, ServerSettings settings) {
        return (HttpResponse) new ApiException(status.intValue(), "E_BAD_REQUEST", error.summary()).response();
    }
}
