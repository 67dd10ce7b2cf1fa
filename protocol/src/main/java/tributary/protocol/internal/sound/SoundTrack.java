package tributary.protocol.internal.sound;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;

/**
 * Finds the sound among the RTP that is not video. Opus shows in timestamps that step by the length that each packet
 * states, and G.711 in steps of one for each byte; its law is told from the samples, and its rate from their pace.
 */
public final class SoundTrack {
    /** What the user says that the sound is. */
    public enum Choice {
        AUTO,
        OFF,
        OPUS,
        ALAW,
        ULAW
    }

    /** {@code rateHz} is G.711's, or 0 to measure it. */
    public record Rules(Choice choice, int rateHz) {
        public static final Rules AUTO = new Rules(Choice.AUTO, 0);
    }

    /** Receives a packet that has no time yet, and the length of those lost before it. */
    public interface Out {
        void accept(Sound sound, long lostTicks);
    }

    private static final int ULAW_TYPE = 0;
    private static final int ALAW_TYPE = 8;
    private static final int[] RATES_HZ = {8000, 12_000, 16_000, 24_000, 32_000, 44_100, 48_000};
    private static final int STEPS_TO_RECOGNISE = 2;
    private static final int PACKETS_TO_MEASURE = 10;
    private static final int USUAL_PACKETS_PER_SECOND = 50;
    private static final long VANISHED_NS = TimeUnit.SECONDS.toNanos(1);

    /** One source, and the evidence of what it sends. */
    private static final class Source {
        int ssrc;
        int payloadType = -1;
        int timestamp;
        int length;
        int opusSamples;
        int opusSteps;
        int g711Steps;
        long heardNs;
        long measuredSinceNs;
        long measuredSamples;
        int packets;
        double alawLead;
        Sound.@Nullable Codec codec;
    }

    private final Rules rules;
    private final Out out;
    private Source source = new Source();

    public SoundTrack(Rules rules, Out out) {
        this.rules = rules;
        this.out = out;
    }

    /** Takes a packet that its container names as Opus. */
    public void acceptOpus(byte[] packet) {
        if (rules.choice != Choice.OFF && Opus.samples(packet, 0, packet.length) > 0) {
            out.accept(Sound.opus(0, packet), 0);
        }
    }

    public void accept(RtpPacket packet, long nowNs) {
        int length = packet.payloadEnd() - packet.payloadStart();
        boolean control = packet.payloadType() >= 72 && packet.payloadType() <= 79; // RTCP on the same port
        if (rules.choice == Choice.OFF || length == 0 || control || !follow(packet, nowNs)) {
            return;
        }
        int step = packet.timestamp() - source.timestamp;
        int expected = source.codec == Sound.Codec.OPUS ? source.opusSamples : source.length;
        weigh(packet, step, nowNs);
        Sound.Codec codec = recognise();
        source.codec = codec;
        if (codec == null || (codec == Sound.Codec.OPUS ? source.opusSamples == 0 : !isMeasured())) {
            return;
        }
        int rateHz = codec == Sound.Codec.OPUS ? Opus.RATE_HZ : rateHz(nowNs);
        boolean lost = expected > 0 && step > expected && step < rateHz && step % expected == 0;
        byte[] bytes = Arrays.copyOfRange(packet.buffer(), packet.payloadStart(), packet.payloadEnd());
        out.accept(
                new Sound(codec, rateHz, 0, bytes),
                lost ? (long) (step - expected) * Frame.TICKS_PER_SECOND / rateHz : 0);
    }

    /** Stays with one source while it is heard. The answer is whether the packet is of that one. */
    private boolean follow(RtpPacket packet, long nowNs) {
        boolean vanished = source.payloadType < 0 || nowNs - source.heardNs > VANISHED_NS;
        if (!vanished && packet.ssrc() == source.ssrc && packet.payloadType() == source.payloadType) {
            return true;
        }
        if (!vanished && source.codec != null) {
            return false;
        }
        source = new Source();
        source.ssrc = packet.ssrc();
        source.payloadType = packet.payloadType();
        source.timestamp = packet.timestamp();
        source.measuredSinceNs = nowNs;
        return true;
    }

    private void weigh(RtpPacket packet, int step, long nowNs) {
        byte[] bytes = packet.buffer();
        int start = packet.payloadStart();
        int end = packet.payloadEnd();
        // Some cameras count Opus at the rate of their microphone.
        boolean opusStep =
                step > 0 && source.opusSamples > 0 && source.opusSamples % step == 0 && source.opusSamples / step <= 6;
        boolean g711Step = step > 0 && step == source.length && end - start == source.length;
        source.opusSteps = statistics(source.opusSteps, opusStep);
        source.g711Steps = statistics(source.g711Steps, g711Step);
        source.measuredSamples += step > 0 && source.length > 0 && step < Opus.RATE_HZ && step % source.length == 0
                ? step
                : source.length;
        if (source.packets < 10 * USUAL_PACKETS_PER_SECOND && source.codec != Sound.Codec.OPUS) {
            source.packets++;
            source.alawLead += G711.surprise(Sound.Codec.ULAW, bytes, start, end)
                    - G711.surprise(Sound.Codec.ALAW, bytes, start, end);
        }
        source.timestamp = packet.timestamp();
        source.length = end - start;
        source.opusSamples = Opus.samples(bytes, start, end);
        source.heardNs = nowNs;
    }

    private static int statistics(int steps, boolean fits) {
        return Math.max(0, Math.min(steps + (fits ? 1 : -1), USUAL_PACKETS_PER_SECOND));
    }

    private Sound.@Nullable Codec recognise() {
        if (rules.choice != Choice.AUTO) {
            return Sound.Codec.valueOf(rules.choice.name());
        }
        if (source.payloadType == ULAW_TYPE || source.payloadType == ALAW_TYPE) {
            return source.payloadType == ALAW_TYPE ? Sound.Codec.ALAW : Sound.Codec.ULAW;
        }
        if (source.g711Steps >= STEPS_TO_RECOGNISE && source.g711Steps >= source.opusSteps) {
            return source.alawLead >= 0 ? Sound.Codec.ALAW : Sound.Codec.ULAW;
        }
        boolean named = source.payloadType == RtpPacket.OPUS_TYPE && source.packets > STEPS_TO_RECOGNISE;
        return source.opusSteps >= STEPS_TO_RECOGNISE || named ? Sound.Codec.OPUS : null;
    }

    private boolean isMeasured() {
        return rules.rateHz != 0 || source.packets >= PACKETS_TO_MEASURE;
    }

    private int rateHz(long nowNs) {
        if (rules.rateHz != 0) {
            return rules.rateHz;
        }
        double measured = source.measuredSamples * 1e9 / Math.max(1, nowNs - source.measuredSinceNs);
        // Packets that came in a burst say nothing of the pace.
        double rate = measured > 1.2 * Opus.RATE_HZ ? source.length * USUAL_PACKETS_PER_SECOND : measured;
        int nearest = RATES_HZ[0];
        for (int candidate : RATES_HZ) {
            nearest = Math.abs(candidate - rate) < Math.abs(nearest - rate) ? candidate : nearest;
        }
        return nearest;
    }
}
