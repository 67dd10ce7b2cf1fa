package tributary.dataplane.internal.combine;

import tributary.dataplane.internal.report.CombineReport.SourceKind;

/** Works out from each finished block what every source missed, alone heard, and alone would have delivered. */
final class SourceStatistics {
    private static final int NOBODY = -1;
    private static final int SEVERAL = -2;

    long payloadsLocalAlone;

    private final Sources sources;
    private final int[] soleHearers = new int[255];
    private final boolean[] heardLocally = new boolean[255];
    private boolean hasBegun;

    SourceStatistics(Sources sources) {
        this.sources = sources;
    }

    void close(BlockState entry, int k, int n) {
        hasBegun |= entry.countHeardByAnyone() > 0;
        if (!hasBegun) {
            return;
        }
        int sent = 0;
        int payloads = 0;
        for (int index = 0; index < n; index++) {
            soleHearers[index] = NOBODY;
            heardLocally[index] = false;
            sent = entry.reachedNs[index] != BlockState.NEVER || entry.heardByAnyone(index) ? index + 1 : sent;
            payloads += entry.gavePayload[index] ? 1 : 0;
        }
        for (int rank = 0; rank < sources.size(); rank++) {
            closeFor(rank, entry, k, sent, payloads);
        }
        int local = 0;
        int localPayloads = 0;
        for (int index = 0; index < sent; index++) {
            if (soleHearers[index] >= 0) {
                sources.get(soleHearers[index]).only++;
            }
            local += heardLocally[index] ? 1 : 0;
            localPayloads += heardLocally[index] && entry.gavePayload[index] ? 1 : 0;
        }
        payloadsLocalAlone += local >= k ? payloads : localPayloads;
    }

    private void closeFor(int rank, BlockState entry, int k, int sent, int payloads) {
        Source source = sources.get(rank);
        boolean isLocal = source.origin.kind() == SourceKind.LOCAL;
        int heard = 0;
        int heardPayloads = 0;
        for (int index = 0; index < sent; index++) {
            if (entry.heardBy(source.slot, index)) {
                heard++;
                heardPayloads += entry.gavePayload[index] ? 1 : 0;
                soleHearers[index] = soleHearers[index] == NOBODY ? rank : SEVERAL;
                heardLocally[index] |= isLocal;
            }
        }
        if (heard > 0 || entry.touchedNs - source.joinedNs > 0) {
            source.missed += sent - heard;
        }
        source.payloadsAlone += heard >= k ? payloads : heardPayloads;
    }
}
