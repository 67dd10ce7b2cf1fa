package tributary.dataplane.internal.combine;

import tributary.dataplane.internal.report.CombineReport;

/** Counts how many fragments each settled block had to spare. */
final class MarginStatistics {
    private static final int NONE = Integer.MAX_VALUE;

    private long blocks;
    private long spareFragments;
    private long blocksAtLimit;
    private long blocksShort;
    private int leastSpare = NONE;

    void add(int heard, int k, int n) {
        int spare = heard - k;
        blocks++;
        spareFragments += spare;
        blocksAtLimit += spare == 0 && n > k ? 1 : 0;
        blocksShort += spare < 0 ? 1 : 0;
        leastSpare = Math.min(leastSpare, spare);
    }

    CombineReport.RepairMargin report() {
        int least = leastSpare == NONE ? 0 : leastSpare;
        leastSpare = NONE;
        return new CombineReport.RepairMargin(blocks, spareFragments, blocksAtLimit, blocksShort, least);
    }
}
