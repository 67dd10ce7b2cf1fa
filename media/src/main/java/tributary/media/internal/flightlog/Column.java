package tributary.media.internal.flightlog;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;

/** A growing list of numbers that are not boxed, since hours of many sources must fit a small heap. */
final class Column extends AbstractList<Integer> {
    private int[] values = new int[256];
    private int size;

    /** Adds to the value at that index, with zeros up to it if the column is shorter. */
    void addAt(int index, int value) {
        padTo(index + 1);
        values[index] += value;
    }

    Column padTo(int length) {
        if (length > values.length) {
            values = Arrays.copyOf(values, Math.max(length, 2 * values.length));
        }
        size = Math.max(size, length);
        return this;
    }

    long sum() {
        return Arrays.stream(values, 0, size).asLongStream().sum();
    }

    @Override
    public Integer get(int index) {
        return values[Objects.checkIndex(index, size)];
    }

    @Override
    public int size() {
        return size;
    }
}
