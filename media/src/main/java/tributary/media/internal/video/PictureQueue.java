package tributary.media.internal.video;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.picture.PictureMaker;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.sound.Sound;

/**
 * Pictures and sound on their way to a thread that may stall. It begins at a key frame; when it is full it drops what
 * comes, and begins again at the next.
 */
public final class PictureQueue implements PictureMaker.Out {
    /** What an entry costs beyond its bytes. */
    private static final int ENTRY_BYTES = 128;

    private record Entry(@Nullable Frame picture, @Nullable Sound sound, int bytes) {}

    private final long maxBytes;
    private final LongAdder dropped;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private long bytes;
    private boolean started;
    private boolean awaitingKeyframe = true;
    private boolean closed;

    public PictureQueue(long maxBytes, LongAdder dropped) {
        this.maxBytes = maxBytes;
        this.dropped = dropped;
    }

    @Override
    public synchronized void picture(Frame frame) {
        started |= frame.keyframe();
        awaitingKeyframe = (awaitingKeyframe && !frame.keyframe()) || bytes + frame.length() > maxBytes;
        if (!awaitingKeyframe) {
            add(new Entry(frame.copy(), null, ENTRY_BYTES + frame.length()));
        } else if (started) {
            dropped.increment();
        }
    }

    @Override
    public synchronized void sound(Sound sound) {
        if (!awaitingKeyframe && bytes < maxBytes) {
            add(new Entry(null, sound, ENTRY_BYTES + sound.bytes().length));
        }
    }

    /** What the reader does with each. */
    public interface Reader {
        void picture(Frame frame) throws IOException;

        default void sound(Sound sound) throws IOException {}
    }

    /** Reads what is waiting now. */
    public void drain(Reader reader) throws IOException {
        for (int left = size(); left > 0; left--) {
            Entry entry = take();
            if (entry.picture != null) {
                reader.picture(entry.picture);
            } else if (entry.sound != null) {
                reader.sound(entry.sound);
            }
        }
    }

    /** Waits for an entry, but no longer than that. The answer is false once the queue is closed. */
    public synchronized boolean await(Duration limit) throws InterruptedException {
        long deadlineNs = System.nanoTime() + limit.toNanos();
        while (entries.isEmpty() && !closed && deadlineNs - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadlineNs - System.nanoTime());
        }
        return !closed;
    }

    public synchronized int size() {
        return entries.size();
    }

    /** Ends the reader's waiting. What is in the queue can still be read. */
    public synchronized void close() {
        closed = true;
        notifyAll();
    }

    private void add(Entry entry) {
        entries.add(entry);
        bytes += entry.bytes;
        notifyAll();
    }

    private synchronized Entry take() {
        Entry entry = entries.remove();
        bytes -= entry.bytes;
        return entry;
    }
}
