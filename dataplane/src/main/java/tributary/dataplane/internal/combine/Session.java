package tributary.dataplane.internal.combine;

import tributary.dataplane.internal.report.CombineReport;
import tributary.fec.Position;
import tributary.fec.Window;

/** The combining of one stream key's fragments: their window, their block table, and the way out. */
final class Session implements Window.Output {
    /** How far before its first fragment a session begins, since a slower source may yet bring what came earlier. */
    private static final int LOOK_BACK_FRAGMENTS = 1024;

    final StreamKey key;
    final int k;
    final int n;

    /** Sessions that began later have higher ordinals. */
    final long ordinal;

    final long openedNs;
    final Window window;
    final BlockTable blocks;
    long advancedNs;

    /** The next block for the push policy to learn from. */
    long nextToJudge;

    private final PayloadEmitter emitter;
    private boolean hasDelivered;

    Session(
            StreamKey key,
            long ordinal,
            long firstPosition,
            PayloadEmitter emitter,
            SourceStatistics statistics,
            long nowNs) {
        this.key = key;
        this.k = key.announcement.k();
        this.n = key.announcement.n();
        this.ordinal = ordinal;
        this.emitter = emitter;
        this.openedNs = nowNs;
        this.advancedNs = nowNs;
        long start = Math.max(
                key.spentUpTo + 1,
                Position.of(Math.max(0, Position.block(firstPosition) - LOOK_BACK_FRAGMENTS / n), 0));
        this.window = new Window(k, n, start, this);
        this.blocks = new BlockTable(
                n,
                Position.block(start),
                entry -> statistics.close(entry, k, n, entry.block > Position.block(firstPosition)));
        this.nextToJudge = Position.block(firstPosition);
    }

    boolean isOpen() {
        return key.session == this;
    }

    @Override
    public void deliver(long position, byte[] fragment, int length, boolean repaired, long heldNs) {
        hasDelivered = true;
        boolean gavePayload = emitter.deliver(fragment, length, repaired, heldNs);
        BlockState entry = blocks.find(Position.block(position));
        if (entry != null) {
            entry.gavePayload[Position.index(position)] = gavePayload;
            if (repaired) {
                entry.suppliers[Position.index(position)] = CombineReport.Block.REPAIRED;
            }
        }
    }

    @Override
    public void skip(long position, long count) {
        // What was sent before anyone listened is no loss.
        if (!hasDelivered) {
            return;
        }
        BlockState entry = blocks.find(Position.block(position));
        int index = Position.index(position);
        if (entry != null) {
            entry.suppliers[index] = CombineReport.Block.LOST;
        }
        emitter.lose(count, entry != null && (entry.heardByAnyone(index) || entry.countHeardByAnyone() >= k));
    }
}
