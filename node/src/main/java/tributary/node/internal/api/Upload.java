package tributary.node.internal.api;

import akka.http.javadsl.model.HttpRequest;
import akka.stream.Materializer;
import akka.stream.javadsl.StreamConverters;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A request's body that its handler reads as it comes. Nothing of it is read before the caller has been let in. */
public final class Upload {
    static final String MEDIA_TYPE = "application/octet-stream";

    private static final Duration MAX_PAUSE = Duration.ofSeconds(30);

    private final HttpRequest request;
    private final Materializer materializer;
    private volatile @Nullable InputStream opened;

    Upload(HttpRequest request, Materializer materializer) {
        this.request = request;
        this.materializer = materializer;
    }

    public OptionalLong declaredBytes() {
        return request.entity().getContentLengthOption();
    }

    /** Reads block, and fail after a long pause. The handler bounds the size; the stream is closed for it. */
    public InputStream open() {
        InputStream in = request.entity()
                .withoutSizeLimit()
                .getDataBytes()
                .runWith(StreamConverters.asInputStream(MAX_PAUSE), materializer);
        opened = in;
        return in;
    }

    /** Once the answer is known. A body that was never opened is dropped within the usual bounds. */
    CompletionStage<?> finish() {
        InputStream in = opened;
        if (in == null) {
            return Bodies.read(request, materializer).handle((body, failure) -> true);
        }
        try {
            in.close();
        } catch (IOException e) {
            // The upload had already broken off.
        }
        return CompletableFuture.completedFuture(true);
    }
}
