package tributary.node.internal.api;

import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Remembers the answers to changes that came with an {@code Idempotency-Key}, so that a repeat changes nothing. */
final class IdempotencyCache {
    private static final int MAX_PER_CALLER = 64;
    private static final int MAX_IN_ALL = 1024;

    private record Key(String caller, String key) {}

    private record First(String requestDigest, CompletableFuture<HttpResponse> answer) {}

    private final Map<Key, First> remembered = new LinkedHashMap<>();

    /** A repeat that comes while the first is still running waits for it. The change's stage must not fail. */
    CompletionStage<HttpResponse> once(
            String idempotencyKey, Call call, Supplier<CompletionStage<HttpResponse>> change) {
        if (!idempotencyKey.matches("[ -~]{1,255}")) {
            throw ApiException.badRequest("an Idempotency-Key is 1 to 255 printable ASCII characters");
        }
        Key key = new Key(call.caller().name(), idempotencyKey);
        First mine = new First(digest(call), new CompletableFuture<>());
        First first = claim(key, mine);
        if (first.equals(mine)) {
            return change.get().thenApply(response -> {
                if (response.status().intValue() == 429) {
                    forget(key);
                }
                mine.answer().complete(response);
                return response;
            });
        }
        if (!first.requestDigest().equals(mine.requestDigest())) {
            throw new ApiException(422, "E_IDEMPOTENCY_MISMATCH", "this Idempotency-Key was used for another request");
        }
        return first.answer()
                .thenApply(response -> response.addHeader(RawHeader.create("Idempotent-Replayed", "true")));
    }

    private synchronized First claim(Key key, First candidate) {
        First first = remembered.computeIfAbsent(key, absent -> candidate);
        var callers = remembered.keySet().stream()
                .filter(other -> other.caller().equals(key.caller()))
                .toList();
        if (callers.size() > MAX_PER_CALLER) {
            remembered.remove(callers.get(0));
        } else if (remembered.size() > MAX_IN_ALL) {
            remembered.remove(remembered.keySet().iterator().next());
        }
        return first;
    }

    private synchronized void forget(Key key) {
        remembered.remove(key);
    }

    private static String digest(Call call) {
        var request = call.visit().request();
        String target = request.method().value() + " " + request.getUri().toRelative();
        return target + " " + Digests.sha256(call.bytes());
    }
}
