package tributary.protocol.internal.mp4;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.nal.SequenceSet;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.sound.Opus;

/** All of an MP4 file that comes before its samples. With the index in front, a player starts and seeks at once. */
public final class Mp4Header {
    private static final int MOVIE_RATE = Frame.TICKS_PER_SECOND;
    private static final int[] IDENTITY = {1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 30};
    private static final int UNDETERMINED_LANGUAGE = 0x55c4;

    /** {@code set} is null for sound. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Track(
            int id,
            int rate,
            Samples samples,
            long[] decodeTimes,
            @Nullable SequenceSet set) {
        long length() {
            return decodeTimes[samples.count()] - decodeTimes[0];
        }

        long inMovie(long time) {
            return time * MOVIE_RATE / rate;
        }

        long movieEnd() {
            return inMovie(Math.max(0, decodeTimes[0]) + length());
        }
    }

    private final VideoFormat format;
    private final List<Track> tracks = new ArrayList<>();

    private Mp4Header(VideoFormat format) {
        this.format = format;
    }

    /** Pictures are timed at 90 kHz and Opus at 48 kHz, both from the first picture. There must be one. */
    public static byte[] write(VideoFormat format, SequenceSet set, Samples pictures, Samples opus, long sampleBytes) {
        Mp4Header header = new Mp4Header(format);
        header.tracks.add(new Track(1, Frame.TICKS_PER_SECOND, pictures, pictures.decodeTimes(), set));
        if (opus.count() > 0) {
            header.tracks.add(new Track(2, Opus.RATE_HZ, opus, opus.decodeTimes(), null));
        }
        // The header holds offsets that count its own size, which does not depend on them.
        return header.write(header.write(0, sampleBytes).length, sampleBytes);
    }

    private byte[] write(int headerBytes, long sampleBytes) {
        Boxes out = new Boxes()
                .open("ftyp")
                .text("isom")
                .ints(512)
                .text("isomiso2mp41")
                .close();
        long length = tracks.stream().mapToLong(Track::movieEnd).max().orElseThrow();
        out.open("moov").open("mvhd", 1, 0).longs(0, 0).ints(MOVIE_RATE).longs(length);
        out.ints(1 << 16)
                .shorts(1 << 8)
                .zeros(10)
                .ints(IDENTITY)
                .zeros(24)
                .ints(tracks.size() + 1)
                .close();
        tracks.forEach(track -> track(out, track, headerBytes));
        return out.close().ints(1).text("mdat").longs(16 + sampleBytes).toArray();
    }

    private void track(Boxes out, Track track, int headerBytes) {
        SequenceSet set = track.set;
        long delay = IntStream.range(0, track.samples.count())
                .mapToLong(i -> track.decodeTimes[i] - track.samples.time(i))
                .max()
                .orElseThrow();
        long shift = set == null ? 0 : delay;
        out.open("trak").open("tkhd", 1, 3).longs(0, 0).ints(track.id, 0).longs(track.movieEnd(), 0);
        out.shorts(0, 0, set == null ? 1 << 8 : 0, 0).ints(IDENTITY);
        out.ints(set == null ? 0 : set.width() << 16, set == null ? 0 : set.height() << 16)
                .close();
        edits(out, track, shift);
        out.open("mdia").open("mdhd", 1, 0).longs(0, 0).ints(track.rate).longs(track.length());
        out.shorts(UNDETERMINED_LANGUAGE, 0).close();
        out.open("hdlr", 0, 0)
                .ints(0)
                .text(set == null ? "soun" : "vide")
                .zeros(13)
                .close()
                .open("minf");
        (set == null ? out.open("smhd", 0, 0).zeros(4) : out.open("vmhd", 0, 1).zeros(8)).close();
        out.open("dinf")
                .open("dref", 0, 0)
                .ints(1)
                .open("url ", 0, 1)
                .close()
                .close()
                .close();
        out.open("stbl").open("stsd", 0, 0).ints(1);
        if (set == null) {
            SampleEntries.opus(out);
        } else {
            SampleEntries.video(out, format, set);
        }
        tables(out.close(), track, shift, headerBytes);
        out.close().close().close().close();
    }

    /** A late track begins with an empty stretch; reordered pictures begin after the decoder's head start. */
    private static void edits(Boxes out, Track track, long shift) {
        long start = track.inMovie(track.decodeTimes[0]);
        out.open("edts").open("elst", 1, 0).ints(start > 0 ? 2 : 1);
        if (start > 0) {
            out.longs(start, -1).shorts(1, 0);
        }
        out.longs(track.inMovie(track.length()), shift).shorts(1, 0).close().close();
    }

    private static void tables(Boxes out, Track track, long shift, int headerBytes) {
        Samples samples = track.samples;
        long[] decode = track.decodeTimes;
        int count = samples.count();
        runs(out.open("stts", 0, 0), count, i -> decode[i + 1] - decode[i]);
        if (shift > 0) {
            runs(out.open("ctts", 0, 0), count, i -> samples.time(i) - decode[i] + shift);
        }
        if (track.set != null) {
            out.open("stss", 0, 0).ints(samples.sync().cardinality());
            out.ints(samples.sync().stream().map(i -> i + 1).toArray()).close();
        }
        out.open("stsc", 0, 0).ints(1, 1, 1, 1).close(); // each sample is a chunk
        out.open("stsz", 0, 0)
                .ints(0, count)
                .ints(IntStream.range(0, count).map(samples::size).toArray())
                .close();
        out.open("co64", 0, 0).ints(count);
        out.longs(IntStream.range(0, count)
                        .mapToLong(i -> headerBytes + samples.offset(i))
                        .toArray())
                .close();
    }

    /** Writes each sample's value, with equal neighbours folded into a count, and closes the box. */
    private static void runs(Boxes out, int count, IntToLongFunction value) {
        int[] starts = IntStream.rangeClosed(0, count)
                .filter(i -> i == 0 || i == count || value.applyAsLong(i) != value.applyAsLong(i - 1))
                .toArray();
        out.ints(starts.length - 1);
        for (int run = 0; run < starts.length - 1; run++) {
            out.ints(starts[run + 1] - starts[run], (int) value.applyAsLong(starts[run]));
        }
        out.close();
    }
}
