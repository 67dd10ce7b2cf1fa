package tributary.media.internal.video;

import io.github.jaredmdobson.concentus.OpusApplication;
import io.github.jaredmdobson.concentus.OpusEncoder;
import io.github.jaredmdobson.concentus.OpusException;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.sound.G711;
import tributary.protocol.internal.sound.Opus;
import tributary.protocol.internal.sound.Sound;

/** Makes Opus of G.711, which MPEG-TS and MP4 have no common way to carry, and browsers take only at 8 kHz. */
final class OpusRecoder {
    private static final Set<Integer> OPUS_RATES_HZ = Set.of(8000, 12_000, 16_000, 24_000, 48_000);
    private static final int PACKETS_PER_SECOND = 50;
    private static final int PACKET_TICKS = Frame.TICKS_PER_SECOND / PACKETS_PER_SECOND;
    private static final int BITS_PER_SECOND = 48_000;

    private final Consumer<Sound> out;
    private final byte[] packet = new byte[400];
    private @Nullable OpusEncoder encoder;
    private short[] samples = {};
    private int filled;
    private int rateHz;
    private int phase;
    private short last;
    private long ticks;

    OpusRecoder(Consumer<Sound> out) {
        this.out = out;
    }

    void accept(Sound g711) {
        try {
            OpusEncoder current = encoder == null || g711.rateHz() != rateHz ? restart(g711.rateHz()) : encoder;
            int outRateHz = samples.length * PACKETS_PER_SECOND;
            long begun = g711.ticks() - (long) filled * PACKET_TICKS / samples.length;
            ticks = Math.abs(begun - ticks) > PACKET_TICKS / 2 ? begun : ticks;
            for (byte code : g711.bytes()) {
                short sample = G711.decode(g711.codec(), code);
                // A rate that Opus lacks is raised to 48 kHz, along straight lines.
                for (; phase < outRateHz; phase += rateHz) {
                    put(current, (short) (last + (long) (sample - last) * phase / outRateHz));
                }
                phase -= outRateHz;
                last = sample;
            }
        } catch (OpusException e) {
            throw new IllegalStateException("the rate and the packet's length are ones that Opus has", e);
        }
    }

    private OpusEncoder restart(int newRateHz) throws OpusException {
        int outRateHz = OPUS_RATES_HZ.contains(newRateHz) ? newRateHz : Opus.RATE_HZ;
        OpusEncoder started = new OpusEncoder(outRateHz, 1, OpusApplication.OPUS_APPLICATION_RESTRICTED_LOWDELAY);
        started.setBitrate(BITS_PER_SECOND);
        started.setComplexity(1);
        encoder = started;
        rateHz = newRateHz;
        samples = new short[outRateHz / PACKETS_PER_SECOND];
        filled = 0;
        phase = 0;
        return started;
    }

    private void put(OpusEncoder current, short sample) throws OpusException {
        samples[filled++] = sample;
        if (filled == samples.length) {
            filled = 0;
            int length = current.encode(samples, 0, samples.length, packet, 0, packet.length);
            out.accept(Sound.opus(ticks, Arrays.copyOf(packet, length)));
            ticks += PACKET_TICKS;
        }
    }
}
