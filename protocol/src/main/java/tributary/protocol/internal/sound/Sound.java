package tributary.protocol.internal.sound;

import tributary.protocol.internal.rtp.Frame;

/**
 * One packet of sound.
 *
 * @param ticks when it begins, on the pictures' line of time
 */
@SuppressWarnings("ArrayRecordComponent")
public record Sound(Codec codec, int rateHz, long ticks, byte[] bytes) {
    public enum Codec {
        OPUS,
        ALAW,
        ULAW
    }

    public static Sound opus(long ticks, byte[] packet) {
        return new Sound(Codec.OPUS, Opus.RATE_HZ, ticks, packet);
    }

    public long lengthTicks() {
        long samples = codec == Codec.OPUS ? Opus.samples(bytes, 0, bytes.length) : bytes.length;
        return samples * Frame.TICKS_PER_SECOND / rateHz;
    }

    public Sound at(long time) {
        return new Sound(codec, rateHz, time, bytes);
    }
}
