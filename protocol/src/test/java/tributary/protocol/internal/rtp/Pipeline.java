package tributary.protocol.internal.rtp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import tributary.protocol.Recording;

/** Payloads in, pictures out, on a clock that the test moves. */
final class Pipeline {
    final VideoTrack track = new VideoTrack();
    final List<Frame> frames = new ArrayList<>();
    private final FrameAssembler assembler = new FrameAssembler(frames::add);
    long nowNs;

    static Pipeline of(List<byte[]> payloads) {
        return new Pipeline().feed(payloads);
    }

    static List<byte[]> repacketise(List<byte[]> payloads, int mtu) {
        List<byte[]> out = new ArrayList<>();
        VideoTrack track = new VideoTrack();
        Repacketiser cutter =
                new Repacketiser(mtu, (buffer, offset, length) -> out.add(Arrays.copyOfRange(buffer, offset, length)));
        for (byte[] payload : payloads) {
            if (track.offer(payload, 0, payload.length) == VideoTrack.Verdict.VIDEO) {
                cutter.accept(track.format().codec(), track.packet(), track.lostBefore());
            }
        }
        return out;
    }

    Pipeline feed(List<byte[]> payloads) {
        for (byte[] payload : payloads) {
            if (track.offer(payload, 0, payload.length) == VideoTrack.Verdict.VIDEO) {
                assembler.accept(track.format(), track.packet(), track.lostBefore() != 0, nowNs);
            }
        }
        return this;
    }

    private static String describe(byte[] unit) {
        return unit.length <= 8 ? HexFormat.of().formatHex(unit) : Recording.digest(unit, 0, unit.length);
    }

    /** Each picture's units, in a form that compares by content. */
    List<List<String>> pictures() {
        return frames.stream()
                .map(frame -> frame.units().stream().map(Pipeline::describe).toList())
                .toList();
    }
}
