package tributary.device.internal.mesh;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tributary.device.internal.mesh.TwinWatch.Twin;
import tributary.protocol.internal.twin.ReceiverClaim;
import tributary.protocol.internal.twin.ReceiverClaim.Echo;

/**
 * Makes this receiver's claims, and judges the others'. A twin counts while it echoes one of our latest, so a recording of
 * it does not.
 */
final class TwinTracker {
    private static final int FRESH_CLAIMS = 5;
    private static final long FORGET_AFTER_MS = 30_000;

    private static final class Rival {
        final long ownSeniorityMs;
        final InetAddress address;
        long sequence;
        long heardMs;
        long echoedSequence;

        @Nullable
        Twin twin;

        Rival(long ownSeniorityMs, InetAddress address) {
            this.address = address;
            this.ownSeniorityMs = ownSeniorityMs;
        }
    }

    private final long run;
    private final long startedMs;
    private final Map<Long, Rival> rivals = new HashMap<>();
    private long sequence;

    TwinTracker(long run, long nowMs) {
        this.run = run;
        this.startedMs = nowMs;
    }

    synchronized ReceiverClaim nextClaim(String ownMac, long nowMs) {
        rivals.values().removeIf(rival -> nowMs - rival.heardMs > FORGET_AFTER_MS);
        List<Echo> echoes = rivals.entrySet().stream()
                .map(rival -> new Echo(rival.getKey(), rival.getValue().sequence, rival.getValue().ownSeniorityMs))
                .toList();
        return new ReceiverClaim(ownMac, run, ++sequence, echoes);
    }

    /** Says whether the claim is the first of its run, which is worth an answer at once. */
    synchronized boolean onClaim(ReceiverClaim claim, InetAddress sender, String ownMac, long nowMs) {
        boolean isNew = !rivals.containsKey(claim.run());
        if (claim.run() == run || (isNew && rivals.size() == ReceiverClaim.MAX_ECHOES)) {
            return false;
        }
        Rival rival = rivals.computeIfAbsent(claim.run(), unused -> new Rival(nowMs - startedMs, sender));
        if (claim.sequence() > rival.sequence) {
            rival.sequence = claim.sequence();
            rival.heardMs = nowMs;
            echoOfOurs(claim).ifPresent(echo -> {
                // Both compare the same two numbers, so they cannot both stay or both go.
                int order = Long.compare(echo.seniorityMs(), rival.ownSeniorityMs);
                rival.twin = new Twin(sender, claim.mac(), ownMac, order == 0 ? claim.run() > run : order > 0);
                rival.echoedSequence = echo.sequence();
            });
        }
        return isNew;
    }

    /** Where the claims came from. One side may have found the other first. */
    synchronized List<InetAddress> claimants() {
        return rivals.values().stream().map(rival -> rival.address).toList();
    }

    synchronized List<Twin> twins() {
        return rivals.values().stream()
                .filter(rival -> sequence - rival.echoedSequence <= FRESH_CLAIMS)
                .flatMap(rival -> Optional.ofNullable(rival.twin).stream())
                .toList();
    }

    private Optional<Echo> echoOfOurs(ReceiverClaim claim) {
        return claim.echoes().stream().filter(echo -> echo.run() == run).findFirst();
    }
}
