package tributary.media.internal.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.Subscription;
import tributary.dataplane.internal.support.Threads;
import tributary.media.internal.video.PictureQueue;
import tributary.media.internal.video.Pictures;
import tributary.protocol.internal.picture.PictureMaker;
import tributary.protocol.internal.pipe.FlvReader;
import tributary.protocol.internal.pipe.Ivf;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPicture;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.sound.Sound;

/** One ffmpeg process, from a key frame until it is stopped, falls behind or fails, or the codec changes. */
final class FfmpegRun {
    enum End {
        STOPPED,
        CODEC_CHANGED,
        TOO_SLOW
    }

    private static final int QUEUE_BYTES = 12 << 20;
    private static final int COMPLAINT_BYTES = 2048;
    private static final Duration IDLE = Duration.ofDays(1);
    /** Pictures that lead the first key frame are shown before it, and no time may be negative. */
    private static final long LEAD_TICKS = Frame.TICKS_PER_SECOND;

    private final Path program;
    private final Rendition rendition;
    private final Quality quality;
    private final Consumer<RtpPicture> out;
    private final PictureQueue queue = new PictureQueue(QUEUE_BYTES, new LongAdder());
    private final Pace pace = new Pace();
    private volatile boolean live;
    private long backlogTicks = Long.MIN_VALUE;
    private long baseTicks;
    private volatile @Nullable Process process;
    private volatile @Nullable End end;
    private @Nullable Thread complaintReader;
    private volatile String complaint = "";

    FfmpegRun(Path program, Rendition rendition, Quality quality, Consumer<RtpPicture> out) {
        this.program = program;
        this.rendition = rendition;
        this.quality = quality;
        this.out = out;
    }

    /** Runs on the calling thread. A failure is an exception with ffmpeg's last words. */
    End run(Pictures pictures) throws IOException, InterruptedException {
        PictureMaker.Out input = new Input();
        Subscription subscription = pictures.subscribe(input, true);
        live = true;
        try (subscription) {
            while (queue.await(IDLE)) {
                queue.drain(this::write);
            }
        } catch (IOException e) {
            if (end == null) {
                throw new IOException(lastWords(e), e);
            }
        } finally {
            kill();
        }
        End asked = end;
        if (asked == null) {
            throw new IOException(lastWords(new IOException("it ended")));
        }
        return asked;
    }

    /** For any thread. It never waits. */
    void stop(End reason) {
        end = end == null ? reason : end;
        queue.close();
        kill();
    }

    /** Chooses what goes to ffmpeg, on the pictures' thread. */
    private final class Input implements PictureMaker.Out {
        private @Nullable VideoCodec codec;
        private boolean hasIdr;

        @Override
        public void picture(Frame frame) {
            if (frame.keyframe()) {
                codec = codec == null ? frame.codec() : codec;
                hasIdr = frame.entry() == Frame.Entry.IDR;
            }
            if (codec == null || (quality == Quality.KEY_FRAMES_ONLY && hasIdr && !frame.keyframe())) {
                return;
            }
            if (frame.codec() != codec) {
                stop(End.CODEC_CHANGED);
            } else if (live && !pace.keepsUpWith(frame.ticks(), System.nanoTime())) {
                stop(End.TOO_SLOW);
            } else {
                backlogTicks = live ? backlogTicks : frame.ticks();
                queue.picture(frame);
            }
        }

        @Override
        public void sound(Sound sound) {
            // Viewers get it as it is.
        }
    }

    private void write(Frame frame) throws IOException {
        OutputStream in = (process == null ? start(frame) : process).getOutputStream();
        in.write(Ivf.picture(frame, frame.ticks() - baseTicks));
        in.flush();
    }

    private Process start(Frame first) throws IOException {
        baseTicks = first.ticks() - LEAD_TICKS;
        long liveTicks = Math.max(backlogTicks, first.ticks()) - baseTicks;
        Process started =
                new ProcessBuilder(FfmpegCommand.of(program, first.codec(), rendition, quality, liveTicks)).start();
        process = started;
        if (end != null) {
            kill();
        }
        complaintReader = Threads.named("converter-errors").newThread(() -> readComplaints(started));
        complaintReader.start();
        Threads.named("converter-output").newThread(() -> readPictures(started)).start();
        started.getOutputStream().write(Ivf.header(first.codec()));
        return started;
    }

    private void readPictures(Process from) {
        try (InputStream in = from.getInputStream()) {
            if (rendition == Rendition.H264) {
                FlvReader.read(in, baseTicks, this::pass);
            } else {
                Ivf.readVp8(in, baseTicks, this::pass);
            }
        } catch (IOException e) {
            queue.close();
            kill();
        }
    }

    private void pass(RtpPicture picture) {
        pace.cameOut(picture.ticks());
        if (end == null) {
            out.accept(picture);
        }
    }

    /** A damaged stream draws complaints without end, so only the last line is kept. */
    private void readComplaints(Process from) {
        byte[] bytes = new byte[COMPLAINT_BYTES];
        try (InputStream in = from.getErrorStream()) {
            for (int length = in.read(bytes); length > 0; length = in.read(bytes)) {
                complaint = new String(bytes, 0, length, UTF_8)
                        .lines()
                        .filter(line -> !line.isBlank())
                        .reduce(complaint, (earlier, later) -> later);
            }
        } catch (IOException e) {
            // The process is gone.
        }
    }

    private String lastWords(IOException cause) throws InterruptedException {
        if (complaintReader != null) {
            complaintReader.join(1000);
        }
        return complaint.isEmpty() ? Failures.describe(cause) : complaint.strip();
    }

    /** By its handle: the process's own method would wait for a write that is stuck. */
    private void kill() {
        Process running = process;
        if (running != null) {
            running.toHandle().destroyForcibly();
        }
    }
}
