package tributary.protocol.internal.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import tributary.protocol.Clip;
import tributary.protocol.Footage;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.sound.Sound;
import tributary.protocol.internal.sound.SoundTrack;

/** Payloads in, pictures out, on a clock that the test moves. */
public final class Pipeline implements PictureMaker.Out {
    public final List<Frame> frames = new ArrayList<>();
    final List<Sound> sounds = new ArrayList<>();
    /** When each picture came out. */
    final List<Long> outNs = new ArrayList<>();

    private final PictureMaker maker;
    long nowNs;

    Pipeline(SoundTrack.Rules sound) {
        maker = new PictureMaker(sound, this);
    }

    public static Pipeline of(List<byte[]> payloads) {
        return new Pipeline(SoundTrack.Rules.AUTO).feed(payloads);
    }

    public static Pipeline timed(List<Clip.Payload> payloads) {
        return new Pipeline(SoundTrack.Rules.AUTO).play(payloads);
    }

    /** All at the same moment. */
    public Pipeline feed(List<byte[]> payloads) {
        return play(payloads.stream().map(bytes -> new Clip.Payload(0, bytes)).toList());
    }

    /** From now on, and then silence. */
    Pipeline play(List<Clip.Payload> payloads) {
        long startNs = nowNs;
        for (Clip.Payload payload : payloads) {
            nowNs = startNs + payload.atNs();
            maker.accept(payload.bytes(), 0, payload.bytes().length, false, nowNs);
        }
        maker.finishIfSilentSince(nowNs);
        return this;
    }

    @Override
    public void picture(Frame frame) {
        frames.add(frame.copy());
        outNs.add(nowNs);
    }

    @Override
    public void sound(Sound sound) {
        sounds.add(sound);
    }

    public StreamReport report() {
        return maker.report();
    }

    /** From the first picture shown to the last. */
    double seconds() {
        return frames.stream()
                        .mapToLong(frame -> frame.ticks() - frames.get(0).ticks())
                        .max()
                        .orElseThrow()
                / 90_000.0;
    }

    /** Each picture's units, in a form that compares by content. */
    public List<List<String>> pictures() {
        return frames.stream().map(Pipeline::describe).toList();
    }

    static List<List<String>> picturesOf(Footage footage) {
        return footage.pictures().stream()
                .map(units -> describe(Frame.of(footage.codec(), 0, Frame.Entry.NONE, units)))
                .toList();
    }

    private static List<String> describe(Frame frame) {
        List<String> units = new ArrayList<>();
        frame.forEachUnit((bytes, start, end) -> units.add(
                end - start <= 32
                        ? HexFormat.of().formatHex(bytes, start, end)
                        : (end - start) + " bytes, " + Arrays.hashCode(Arrays.copyOfRange(bytes, start, end))));
        return units;
    }
}
