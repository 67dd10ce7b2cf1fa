package tributary.actors.internal.cluster;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the dropped messages of all of a node's memberships, and names each suspect sender once for each reason. */
final class DropCounts {
    private static final Logger LOG = LoggerFactory.getLogger(DropCounts.class);
    private static final int MAX_WARNINGS = 256;

    private final Map<DropReason, Long> counts = new EnumMap<>(DropReason.class);
    private final Set<String> warnings = new HashSet<>();

    synchronized void count(DropReason reason, String sender) {
        counts.merge(reason, 1L, Long::sum);
        if (reason.isSuspect() && warnings.size() < MAX_WARNINGS && warnings.add(sender + reason)) {
            LOG.warn(
                    "{} sent the cluster a message that no node should ({}). Revoke it, if it may be in other hands.",
                    sender,
                    reason.name().toLowerCase(Locale.ROOT).replace('_', ' '));
        }
    }

    synchronized Map<DropReason, Long> snapshot() {
        return Map.copyOf(counts);
    }
}
