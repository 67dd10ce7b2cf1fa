package tributary.lab.internal.viewers;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import tributary.protocol.internal.mpegts.TransportStreamWriter;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;

@Command(
        name = "lab/run loss",
        mixinStandardHelpOptions = true,
        description =
                "How well ffmpeg decodes a second of video that lost one packet: as the node passes it on, and with the damaged slice left out.")
public final class LossBenchmark implements Callable<Integer> {
    private static final int WIDTH = 480;
    private static final int HEIGHT = 270;
    private static final int PICTURES = 30;
    private static final int PLACES = 4;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new LossBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        System.out.println("codec  lost from    passed on, dB  left out, dB");
        for (VideoCodec codec : VideoCodec.values()) {
            List<List<byte[]>> pictures = film(codec);
            byte[] intact = decode(pictures, packet -> false);
            for (int damaged : new int[] {PICTURES, PICTURES + 3}) {
                List<byte[]> slice = pictures.get(damaged).stream()
                        .filter(packet -> isFragment(codec, packet))
                        .toList();
                double passedOn = IntStream.range(0, PLACES)
                        .mapToObj(place -> slice.get(1 + place * (slice.size() - 1) / PLACES))
                        .mapToDouble(lost -> psnr(intact, decode(pictures, List.of(lost)::contains)))
                        .average()
                        .orElseThrow();
                System.out.printf(
                        "%s  %-11s  %13.1f  %12.1f%n",
                        codec.title(),
                        damaged == PICTURES ? "a key frame" : "another",
                        passedOn,
                        psnr(intact, decode(pictures, slice::contains)));
            }
        }
        return 0;
    }

    /** Two seconds of a camera that pans over fine detail, with one slice to a picture; each picture's packets. */
    private static List<List<byte[]>> film(VideoCodec codec) throws IOException {
        String encoder = codec == VideoCodec.H264
                ? "libx264 -x264-params keyint=30:scenecut=0:bframes=0 -f h264"
                : "libx265 -x265-params log-level=error:info=0:keyint=30:scenecut=0:bframes=0:open-gop=0 -f hevc";
        String scene =
                "mandelbrot=s=800x400:start_scale=0.02:end_scale=0.015:maxiter=256,trim=end_frame=1,loop=-1:1,setpts=N/30/TB,crop="
                        + WIDTH + ":" + HEIGHT + ":4*n:n,noise=alls=6:allf=t";
        byte[] stream = ProbeVideo.ffmpeg("-f lavfi -i " + scene + " -r 30 -frames:v " + 2 * PICTURES
                + " -pix_fmt yuv420p -b:v 1500k -preset veryfast -c:v " + encoder + " -");
        List<List<byte[]>> pictures = new ArrayList<>();
        int[] sequence = {0};
        ProbeVideo.makePictures(List.of(stream), frame -> {
            List<byte[]> packets = ProbeVideo.cut(frame);
            packets.forEach(packet -> RtpPacket.writeHeader(
                    ByteBuffer.wrap(packet), packet[1] < 0, 96, sequence[0]++, pictures.size() * 3000, 1));
            pictures.add(packets);
        });
        return pictures;
    }

    private static boolean isFragment(VideoCodec codec, byte[] packet) {
        int first = packet[RtpPacket.HEADER_BYTES];
        return codec == VideoCodec.H264 ? (first & 0x1f) == 28 : first >> 1 == 49;
    }

    /** The brightness of what a viewer sees: a picture that is not decoded leaves the last one standing. */
    private static byte[] decode(List<List<byte[]>> pictures, Predicate<byte[]> lost) {
        try {
            Path file = Files.createTempFile("tributary-loss", ".ts");
            try (OutputStream out = Files.newOutputStream(file)) {
                List<Frame> frames = new ArrayList<>();
                ProbeVideo.makePictures(
                        pictures.stream()
                                .flatMap(List::stream)
                                .filter(lost.negate())
                                .toList(),
                        frame -> frames.add(frame.copy()));
                TransportStreamWriter writer = new TransportStreamWriter(out);
                for (Frame frame : frames) {
                    writer.write(frame, frame.ticks());
                }
                return ProbeVideo.ffmpeg("-v fatal -max_error_rate 1 -threads 1 -i " + file
                        + " -vf fps=30,tpad=stop=-1:stop_mode=clone -frames:v " + 2 * PICTURES
                        + " -pix_fmt gray -f rawvideo -");
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Over the second half. */
    private static double psnr(byte[] intact, byte[] damaged) {
        double error = IntStream.range(intact.length / 2, intact.length)
                .mapToDouble(at -> Math.pow((intact[at] & 0xff) - (damaged[at] & 0xff), 2))
                .average()
                .orElseThrow();
        return 10 * Math.log10(255 * 255 / error);
    }
}
