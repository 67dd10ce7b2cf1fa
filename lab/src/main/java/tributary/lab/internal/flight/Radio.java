package tributary.lab.internal.flight;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import tributary.node.internal.demo.Fading;

/** What one place hears of the drone. */
public final class Radio {
    private final int bit;
    private final Fading fading;
    private final Feed feed;
    private final AtomicLong packets = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong transmitted = new AtomicLong();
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

    /** How many frames its node has put on the air. */
    public long framesTransmitted() {
        return transmitted.get();
    }

    /** The way up loses as much as the way down, but not in runs. */
    void connect(Consumer<byte[]> drone, RandomGenerator random) {
        feed.onTransmit(frame -> {
            transmitted.incrementAndGet();
            if (random.nextDouble() >= loss) {
                drone.accept(frame);
            }
        });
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
