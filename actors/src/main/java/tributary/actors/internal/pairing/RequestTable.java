package tributary.actors.internal.pairing;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Refusal.Code;
import tributary.protocol.internal.pairing.Invite;
import tributary.protocol.internal.pairing.JoinRequest;

/**
 * The requests of one pairing window, and the rules for them.
 *
 * @param <S> a request's session
 */
final class RequestTable<S> {
    static final int MAX_PENDING = 32;

    /** A relay repeats itself twice a second, so after this long it has given up. */
    static final long SILENCE_MS = 5000;

    static final class Entry<S> {
        final JoinRequest request;
        final InetAddress sender;
        final long receivedMs;
        final S session;
        long lastHeardMs;
        boolean approving;
        boolean arrived;
        long approvedMs;

        @Nullable
        Approval approval;

        private Entry(JoinRequest request, InetAddress sender, long nowMs, S session) {
            this.request = request;
            this.sender = sender;
            this.receivedMs = nowMs;
            this.lastHeardMs = nowMs;
            this.session = session;
        }

        boolean isPending() {
            return approval == null && !approving;
        }
    }

    private final List<Entry<S>> entries = new ArrayList<>();
    private final Consumer<S> endSession;

    RequestTable(Consumer<S> endSession) {
        this.endSession = endSession;
    }

    Optional<Entry<S>> find(JoinRequest request) {
        return claims(request.deviceId()).stream()
                .filter(entry -> entry.request.key().equals(request.key()))
                .findFirst();
    }

    /** A full list makes room at the cost of whoever fills most of it, so one sender cannot keep the others out. */
    Optional<Entry<S>> add(JoinRequest request, InetAddress sender, long nowMs, Supplier<S> newSession) {
        List<Entry<S>> pending = pending();
        if (pending.size() >= MAX_PENDING) {
            Map<InetAddress, Long> shares = pending.stream().collect(groupingBy(entry -> entry.sender, counting()));
            Entry<S> greediest = pending.stream()
                    .max(Comparator.comparing(entry -> shares.getOrDefault(entry.sender, 0L)))
                    .orElseThrow();
            if (shares.getOrDefault(greediest.sender, 0L) <= shares.getOrDefault(sender, 0L) + 1) {
                return Optional.empty();
            }
            remove(greediest::equals);
        }
        var entry = new Entry<>(request, sender, nowMs, newSession.get());
        entries.add(entry);
        return Optional.of(entry);
    }

    List<Entry<S>> pending() {
        return entries.stream().filter(Entry::isPending).toList();
    }

    /** Whether another key claims the device id. An approved key counts until its relay has arrived. */
    boolean isContested(Entry<S> entry) {
        return claims(entry.request.deviceId()).stream().anyMatch(other -> !other.equals(entry) && !other.arrived);
    }

    /** The request that an approval means: a pending one, or else the one that was approved before. */
    Entry<S> choose(String deviceId, Optional<String> fingerprint) {
        List<Entry<S>> matching = claims(deviceId).stream()
                .filter(entry ->
                        fingerprint.map(entry.request.key()::hasFingerprint).orElse(true))
                .sorted(Comparator.comparing(entry -> !entry.isPending()))
                .toList();
        if (matching.isEmpty()) {
            throw new Refusal(
                    Code.PAIR_REQUEST_NOT_FOUND,
                    deviceId + " has not asked to join" + (fingerprint.isPresent() ? " with that fingerprint" : ""));
        }
        Entry<S> entry = matching.get(0);
        if (claims(deviceId).stream().anyMatch(claim -> claim.approving)) {
            throw new Refusal(Code.BUSY, deviceId + " is being approved");
        }
        if (fingerprint.isEmpty() && entry.isPending() && isContested(entry)) {
            throw new Refusal(
                    Code.PAIR_CONFLICT,
                    "more than one key claims to be " + deviceId
                            + "; approve with the fingerprint that the relay shows");
        }
        return entry;
    }

    /** The new pairing voids any earlier invite for the device. */
    void approved(Entry<S> entry, Approval approval, long nowMs) {
        remove(other -> other.approval != null && other.request.deviceId().equals(approval.deviceId()));
        entry.approval = approval;
        entry.approvedMs = nowMs;
    }

    void arrived(String deviceId) {
        claims(deviceId).forEach(entry -> entry.arrived = entry.approval != null);
    }

    void forget(String deviceId) {
        remove(entry -> entry.request.deviceId().equals(deviceId));
    }

    void expire(long nowMs) {
        remove(entry -> entry.approval == null
                ? entry.request.repeats() && nowMs - entry.lastHeardMs > SILENCE_MS
                : nowMs - entry.approvedMs > Invite.LIFETIME.toMillis());
    }

    void clear() {
        remove(entry -> true);
    }

    private List<Entry<S>> claims(String deviceId) {
        return entries.stream()
                .filter(entry -> entry.request.deviceId().equals(deviceId))
                .toList();
    }

    private void remove(Predicate<Entry<S>> which) {
        List<Entry<S>> gone = entries.stream()
                .filter(entry -> !entry.approving && which.test(entry))
                .toList();
        entries.removeAll(gone);
        gone.forEach(entry -> endSession.accept(entry.session));
    }
}
