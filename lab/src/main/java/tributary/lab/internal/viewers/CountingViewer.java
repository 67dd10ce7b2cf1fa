package tributary.lab.internal.viewers;

import java.io.Closeable;

/** A viewer that only counts the video's packets. */
interface CountingViewer extends Closeable {
    long packets();

    /** Reads no more, but keeps the session alive. */
    void stall();
}
