package tributary.lab.internal.lean;

import java.util.Comparator;
import java.util.PriorityQueue;

/** Simulated time, and what is to happen in it. */
final class EventQueue {
    private record Event(long atNs, long number, Runnable action) {}

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::atNs).thenComparingLong(Event::number));
    private long nowNs;
    private long nextNumber;

    long nowNs() {
        return nowNs;
    }

    void at(long atNs, Runnable action) {
        events.add(new Event(Math.max(atNs, nowNs), nextNumber++, action));
    }

    void every(long periodNs, Runnable action) {
        at(nowNs + periodNs, () -> {
            action.run();
            every(periodNs, action);
        });
    }

    void runUntil(long endNs) {
        for (Event next = events.peek(); next != null && next.atNs() <= endNs; next = events.peek()) {
            events.remove();
            nowNs = next.atNs();
            next.action().run();
        }
        nowNs = endNs;
    }
}
