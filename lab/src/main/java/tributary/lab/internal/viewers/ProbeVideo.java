package tributary.lab.internal.viewers;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tributary.protocol.internal.picture.PictureMaker;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.sound.Sound;
import tributary.protocol.internal.sound.SoundTrack;

/** Video for benchmarks: a second of it at a time, as RTP packets in whose headers only the marker bit is set. */
final class ProbeVideo {
    static final int PICTURES_PER_SECOND = 60;
    private static final int PACKET_BYTES = 1400;

    private ProbeVideo() {}

    /** H.264 whose parameter sets and slice headers are real, and whose pictures are filler. It needs no encoder. */
    static List<byte[]> noise(int mbps) {
        HexFormat hex = HexFormat.of();
        String filler = "55".repeat(mbps * 1_000_000 / 8 / PICTURES_PER_SECOND);
        List<byte[]> key = Stream.of(
                        "6764000dacb40a0fd80880000003008000001e078a1550", "68ef3cb0", "6588840a7f" + filler)
                .map(hex::parseHex)
                .toList();
        List<byte[]> other = List.of(hex.parseHex("419a26214f" + filler));
        return IntStream.range(0, PICTURES_PER_SECOND)
                .mapToObj(i -> Frame.of(VideoCodec.H264, 0, Frame.Entry.NONE, i == 0 ? key : other))
                .flatMap(frame -> cut(frame).stream())
                .toList();
    }

    /** A test picture in H.265 at 720p, made by ffmpeg. */
    static List<byte[]> h265(int mbps) throws IOException {
        byte[] stream =
                ffmpeg("-f lavfi -i testsrc2=s=1280x720:r=60 -t 1 -c:v libx265 -preset ultrafast -tune zerolatency"
                        + " -b:v " + mbps + "M -x265-params log-level=error:keyint=60:info=0 -f hevc -");
        List<byte[]> packets = new ArrayList<>();
        makePictures(List.of(stream), frame -> packets.addAll(cut(frame)));
        return packets;
    }

    /** What ffmpeg writes to its standard output. */
    static byte[] ffmpeg(String arguments) throws IOException {
        Process ffmpeg = new ProcessBuilder(("ffmpeg -nostdin -v error " + arguments).split(" "))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        byte[] output = ffmpeg.getInputStream().readAllBytes();
        if (ffmpeg.onExit().join().exitValue() != 0) {
            throw new IOException("this failed: ffmpeg " + arguments);
        }
        return output;
    }

    static void makePictures(List<byte[]> payloads, Consumer<Frame> out) {
        PictureMaker maker = new PictureMaker(SoundTrack.Rules.AUTO, new PictureMaker.Out() {
            @Override
            public void picture(Frame frame) {
                out.accept(frame);
            }

            @Override
            public void sound(Sound sound) {
                // There is none.
            }
        });
        payloads.forEach(payload -> maker.accept(payload, 0, payload.length, false, 0));
        maker.finishIfSilentSince(0);
    }

    static List<byte[]> cut(Frame frame) {
        List<byte[]> packets = new ArrayList<>();
        frame.cut(new byte[PACKET_BYTES], (packet, end, last) -> {
            RtpPacket.writeHeader(ByteBuffer.wrap(packet), last, 0, 0, 0, 0);
            packets.add(Arrays.copyOf(packet, end));
        });
        return packets;
    }
}
