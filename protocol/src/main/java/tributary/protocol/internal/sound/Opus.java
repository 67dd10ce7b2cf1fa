package tributary.protocol.internal.sound;

import tributary.protocol.internal.rtp.Frame;

/** The framing of an Opus packet (RFC 6716, 3.1). */
public final class Opus {
    /** Of its timestamps, whatever was recorded. */
    public static final int RATE_HZ = 48_000;
    /** Any packet can be decoded to two channels, so that is what players are told. */
    public static final int CHANNELS = 2;

    private static final int MAX_SAMPLES = RATE_HZ * 120 / 1000;
    private static final int[] SPEECH_SAMPLES = {480, 960, 1920, 2880};

    private Opus() {}

    /** How many samples a packet holds; 0 if it is none. */
    public static int samples(byte[] bytes, int start, int end) {
        if (start >= end) {
            return 0;
        }
        int config = (bytes[start] & 0xff) >> 3;
        int perFrame =
                config < 12 ? SPEECH_SAMPLES[config & 3] : config < 16 ? 480 << (config & 1) : 120 << (config & 3);
        int frames = switch (bytes[start] & 3) {
            case 0 -> 1;
            case 1, 2 -> 2;
            default -> end - start < 2 ? 0 : bytes[start + 1] & 0x3f;
        };
        return frames * perFrame > MAX_SAMPLES ? 0 : frames * perFrame;
    }

    public static long samplesIn(long ticks) {
        return Math.floorDiv(ticks * RATE_HZ, Frame.TICKS_PER_SECOND);
    }
}
