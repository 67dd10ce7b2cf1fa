package tributary.dataplane.internal.combine;

import java.util.Arrays;
import tributary.dataplane.internal.report.CombineReport.SourceKind;

/**
 * Works out from each settled block what every source missed, alone heard, and alone would have delivered, and what
 * would have been lost without it. A lean relay counts with what it listed, since that could have been asked for.
 */
final class SourceStatistics {
    private static final int MAX_FRAGMENTS = 255;

    final MarginStatistics margin = new MarginStatistics();
    long payloadsSettled;
    long payloadsLocalAlone;
    long payloadsLostWithoutLocal;

    private final Sources sources;

    // For each fragment of the block in hand, how many sources heard it.
    private final int[] hearers = new int[MAX_FRAGMENTS];
    private final int[] timelyHearers = new int[MAX_FRAGMENTS];
    private final int[] localHearers = new int[MAX_FRAGMENTS];
    private final int[] remaining = new int[MAX_FRAGMENTS];

    private boolean hasBegun;

    SourceStatistics(Sources sources) {
        this.sources = sources;
    }

    /** {@code wasAwaited} is false for a block that was on the air before anyone listened. */
    void close(BlockState entry, int k, int n, boolean wasAwaited) {
        hasBegun |= entry.countHeardByAnyone() > 0;
        if (!hasBegun) {
            return;
        }
        int sent = n;
        while (sent > 0 && entry.reachedNs[sent - 1] == BlockState.NEVER && !entry.heardByAnyone(sent - 1)) {
            sent--;
        }
        int timelySources = countHearers(entry, sent);
        int payloads = 0;
        int timely = 0;
        for (int index = 0; index < sent; index++) {
            payloads += entry.gavePayload[index] ? 1 : 0;
            timely += timelyHearers[index] > 0 ? 1 : 0;
            remaining[index] = hearers[index] - localHearers[index];
        }
        payloadsSettled += payloads;
        payloadsLocalAlone += payloads - lostWith(localHearers, entry, k, sent);
        payloadsLostWithoutLocal += lostWith(remaining, entry, k, sent);
        if (wasAwaited && sent == n) {
            margin.add(timely, k, n);
        }
        for (int rank = 0; rank < sources.size(); rank++) {
            credit(sources.get(rank), entry, k, sent, payloads, timelySources);
        }
    }

    /** Returns how many sources heard any of the block in time. */
    private int countHearers(BlockState entry, int sent) {
        Arrays.fill(hearers, 0, sent, 0);
        Arrays.fill(timelyHearers, 0, sent, 0);
        Arrays.fill(localHearers, 0, sent, 0);
        int timelySources = 0;
        for (int rank = 0; rank < sources.size(); rank++) {
            Source source = sources.get(rank);
            int timely = source.isAlwaysLate() ? 0 : 1;
            int local = source.origin.kind() == SourceKind.LOCAL ? 1 : 0;
            int heardAny = 0;
            for (int index = 0; index < sent; index++) {
                int heard = entry.heardBy(source.slot, index) ? 1 : 0;
                hearers[index] += heard;
                timelyHearers[index] += heard & timely;
                localHearers[index] += heard & local;
                heardAny |= heard;
            }
            timelySources += heardAny & timely;
        }
        return timelySources;
    }

    private void credit(Source source, BlockState entry, int k, int sent, int payloads, int timelySources) {
        // Late is relative: without the only timely source, the late ones would have set the pace.
        int[] helpers = timelySources > 1 ? timelyHearers : hearers;
        int heard = 0;
        int heardPayloads = 0;
        for (int index = 0; index < sent; index++) {
            remaining[index] = helpers[index];
            if (entry.heardBy(source.slot, index)) {
                heard++;
                heardPayloads += entry.gavePayload[index] ? 1 : 0;
                source.only += hearers[index] == 1 ? 1 : 0;
                remaining[index]--;
            }
        }
        if (heard > 0 || entry.touchedNs - source.joinedNs > 0) {
            source.missed += sent - heard;
        }
        source.payloadsAlone += heard >= k ? payloads : heardPayloads;
        if (heard > 0 && !source.isAlwaysLate()) {
            source.payloadsLostWithout += lostWith(remaining, entry, k, sent);
        }
    }

    /** How many of the block's payloads would have been lost, had each fragment only so many hearers. */
    private static int lostWith(int[] hearersOf, BlockState entry, int k, int sent) {
        int fragments = 0;
        int unheardPayloads = 0;
        for (int index = 0; index < sent; index++) {
            fragments += hearersOf[index] > 0 ? 1 : 0;
            unheardPayloads += hearersOf[index] == 0 && entry.gavePayload[index] ? 1 : 0;
        }
        return fragments >= k ? 0 : unheardPayloads;
    }
}
