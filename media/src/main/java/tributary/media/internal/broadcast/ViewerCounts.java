package tributary.media.internal.broadcast;

import java.util.concurrent.atomic.LongAdder;

/** What went wrong between the node and its viewers since it started. */
public final class ViewerCounts {
    /** Malformed, unsigned, or from an address that passed no check. */
    public final LongAdder refusedDatagrams = new LongAdder();

    public final LongAdder failedSends = new LongAdder();
    /** Packets sent again because a viewer missed them. */
    public final LongAdder resent = new LongAdder();
    /** Times that a viewer fell so far behind that it was moved on to the next keyframe. */
    public final LongAdder skips = new LongAdder();
}
