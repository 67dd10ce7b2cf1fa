package tributary.media.internal.traffic;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Makes HTTP requests whose answers are bounded in size and time. */
final class HttpFetcher {
    private static final int MAX_BYTES = 8 << 20;
    private static final Duration TIMEOUT = Duration.ofSeconds(8);

    /** The headers, and a body that the caller may keep. */
    static final class Answer {
        final int status;
        final HttpHeaders headers;
        final byte[] body;

        private Answer(HttpResponse<?> response, byte[] body) {
            status = response.statusCode();
            headers = response.headers();
            this.body = body;
        }

        byte[] bodyIfOk() throws IOException {
            if (status != 200) {
                throw new IOException("it answered with HTTP status " + status);
            }
            return body;
        }
    }

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    Answer fetch(HttpRequest.Builder request) throws IOException, InterruptedException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<HttpResponse<Void>> answer = new CompletableFuture<>();
        CompletableFuture<?> exchange = client.sendAsync(request.build(), BodyHandlers.ofByteArrayConsumer(chunk -> {
                    if (body.size() > MAX_BYTES) {
                        answer.completeExceptionally(new IOException("its answer is larger than 8 MB"));
                    } else {
                        chunk.ifPresent(body::writeBytes);
                    }
                }))
                .whenComplete((response, failure) -> {
                    if (failure == null) {
                        answer.complete(response);
                    } else {
                        answer.completeExceptionally(failure);
                    }
                });
        try {
            return new Answer(answer.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS), body.toByteArray());
        } catch (TimeoutException e) {
            throw new IOException("no answer within " + TIMEOUT.toSeconds() + " s", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } finally {
            exchange.cancel(true);
        }
    }
}
