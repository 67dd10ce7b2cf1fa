package tributary.protocol.internal.rtp;

import java.util.List;

/**
 * One picture's NAL units.
 *
 * @param ticks its time at 90 kHz, on a line that runs on through losses and drone reboots
 * @param keyframe whether a decoder can start here; if so, the parameter sets are among the units
 */
public record Frame(VideoCodec codec, long ticks, boolean keyframe, List<byte[]> units) {
    public static final int TICKS_PER_SECOND = 90_000;
}
