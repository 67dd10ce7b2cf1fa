package tributary.fec;

/** Knows when the longest-waiting deliverable fragment arrived. */
final class Backlog {
    private final long[] positions;
    private final long[] arrivalsNs;
    private long first;
    private long end;

    Backlog(int capacity) {
        positions = new long[capacity];
        arrivalsNs = new long[capacity];
    }

    void add(long position, long nowNs) {
        // A fragment that came later, and leaves sooner, than one already here is never the longest-waiting.
        if (isEmpty() || position > positions[slot(end - 1)]) {
            positions[slot(end)] = position;
            arrivalsNs[slot(end++)] = nowNs;
        }
    }

    void dropBefore(long position) {
        while (!isEmpty() && positions[slot(first)] < position) {
            first++;
        }
    }

    boolean isEmpty() {
        return first == end;
    }

    long oldestArrivalNs() {
        return arrivalsNs[slot(first)];
    }

    private int slot(long sequence) {
        return (int) (sequence % positions.length);
    }
}
