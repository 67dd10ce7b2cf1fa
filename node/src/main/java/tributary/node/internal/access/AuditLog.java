package tributary.node.internal.access;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.AuditTrail;

/**
 * Who changed what, in the order that it happened whatever the clock said. Failures are bounded apart from changes, so
 * that a flood of wrong passwords cannot push a change out.
 */
final class AuditLog implements AuditTrail, AutoCloseable {
    static final int MAX_CHANGES = 10_000;
    static final int MAX_FAILURES = 2_000;

    private static final int MAX_WAITING = 1024;
    private static final Duration RETRY_EVERY = Duration.ofMinutes(10);

    record Entry(String id, long atMs, String actor, String origin, String action, String outcome) {}

    private final Supplier<Tables> tables;
    private final NodeClock clock;
    private final PeriodicTask writer = new PeriodicTask("audit", RETRY_EVERY, this::tryToFlush);
    private final BlockingQueue<Entry> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final AtomicLong dropped = new AtomicLong();

    AuditLog(Supplier<Tables> tables, NodeClock clock) {
        this.tables = tables;
        this.clock = clock;
    }

    AuditLog start() {
        writer.start();
        return this;
    }

    @Override
    public void close() {
        writer.close();
        tryToFlush();
    }

    @Override
    public void record(String actor, String origin, String action, String outcome) {
        Entry entry = new Entry(
                Secrets.newId(),
                clock.wallMs(),
                Tables.fit(actor),
                Tables.fit(origin),
                Tables.fit(action),
                Tables.fit(outcome));
        boolean room = outcome.equals(OK) || waiting.size() < MAX_WAITING / 2;
        if (room && waiting.offer(entry)) {
            writer.wake();
        } else {
            dropped.incrementAndGet();
        }
    }

    /** Entries that found the queue full. */
    long dropped() {
        return dropped.get();
    }

    private void tryToFlush() {
        try {
            flush();
        } catch (ApiException logged) {
            // What cannot be written stays queued, and a full disk can still be read.
        }
    }

    private synchronized void flush() {
        if (waiting.isEmpty()) {
            return;
        }
        Tables database = tables.get();
        for (Entry entry : new ArrayList<>(waiting)) {
            database.write(
                    "INSERT INTO access_audit (id, at_ms, actor, origin, action, outcome, succeeded) VALUES (?, ?, ?, ?, ?, ?, ?)",
                    entry.id(),
                    entry.atMs(),
                    entry.actor(),
                    entry.origin(),
                    entry.action(),
                    entry.outcome(),
                    entry.outcome().equals(OK));
            waiting.remove();
        }
        trim(database, true, MAX_CHANGES);
        trim(database, false, MAX_FAILURES);
        database.sync();
    }

    /** The newest first. */
    List<Entry> page(int limit, Optional<String> beforeId) {
        tryToFlush();
        long before = beforeId.map(this::sequenceOf).orElse(Long.MAX_VALUE);
        return tables.get()
                .read(
                        "SELECT id, at_ms, actor, origin, action, outcome FROM access_audit WHERE seq < ? ORDER BY seq DESC LIMIT ?",
                        row -> new Entry(
                                row.getString(1),
                                row.getLong(2),
                                row.getString(3),
                                row.getString(4),
                                row.getString(5),
                                row.getString(6)),
                        before,
                        limit);
    }

    private long sequenceOf(String id) {
        return tables
                .get()
                .read("SELECT seq FROM access_audit WHERE id = ?", row -> row.getLong(1), Tables.fit(id))
                .stream()
                .findFirst()
                .orElseThrow(() -> ApiException.notFound("the log has no entry with that id"));
    }

    private static void trim(Tables database, boolean succeeded, int most) {
        database.read(
                        "SELECT seq FROM access_audit WHERE succeeded = ? ORDER BY succeeded DESC, seq DESC LIMIT 1 OFFSET ?",
                        row -> row.getLong(1),
                        succeeded,
                        most)
                .forEach(newestTooOld -> database.write(
                        "DELETE FROM access_audit WHERE succeeded = ? AND seq <= ?", succeeded, newestTooOld));
    }
}
