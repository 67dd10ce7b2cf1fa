package tributary.lab.internal.flight;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import tributary.node.internal.demo.Fading;

/** What one place hears of the drone. */
public final class Radio {
    private final int bit;
    private final Fading fading;
    private final Feed feed;
    private final AtomicLong packets = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();
    private volatile double loss;

    Radio(int bit, Feed feed, Fading fading) {
        this.bit = bit;
        this.feed = feed;
        this.fading = fading;
    }

    /** This radio in the ledger's masks. */
    public int bit() {
        return bit;
    }

    /** The share of frames lost from now on, from 0 to 1. */
    public void setLoss(double loss) {
        this.loss = loss;
    }

    /** The size of all that it has heard, with so many bytes added to each packet. */
    public long bytesHeard(int overheadBytes) {
        return bytes.get() + packets.get() * overheadBytes;
    }

    boolean hearsNext() {
        return fading.hears(loss);
    }

    void deliver(byte[] packet, int length) throws IOException {
        packets.incrementAndGet();
        bytes.addAndGet(length);
        feed.deliver(packet, length);
    }

    void close() throws IOException {
        feed.close();
    }
}
