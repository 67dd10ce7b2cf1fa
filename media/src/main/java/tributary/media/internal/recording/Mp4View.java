package tributary.media.internal.recording;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import tributary.dataplane.internal.support.Refusal;
import tributary.protocol.internal.mp4.Mp4Header;
import tributary.protocol.internal.mp4.SampleReader;
import tributary.protocol.internal.mp4.Samples;
import tributary.protocol.internal.mpegts.TransportStreamReader;
import tributary.protocol.internal.nal.SequenceSet;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.sound.Opus;

/**
 * A recording as an MP4 file that is stored nowhere. One pass over the recording gives the header; after that any range
 * is made from the part of the recording that it stands for, so a full disk does not hinder it.
 */
public final class Mp4View {
    private static final int CHUNK_BYTES = 348 * TransportStreamReader.PACKET_BYTES;
    /** Two and a half hours at 60 pictures a second with sound. Each takes some 100 bytes of heap while the header is made. */
    private static final int MAX_SAMPLES = 1_000_000;

    private final Path file;
    private final long fileBytes;
    private final byte[] header;
    private final long sampleBytes;
    /** From the offset of some pictures among the samples to their position in the recording. */
    private final NavigableMap<Long, Long> landmarks;

    /** Of the recording's first {@code fileBytes}, which stay the same while it grows. Throws a Refusal if it has no picture. */
    Mp4View(Path file, long fileBytes) throws IOException {
        this.file = file;
        this.fileBytes = fileBytes;
        Index index = new Index();
        SampleReader reader = new SampleReader(index);
        try (FileChannel channel = FileChannel.open(file)) {
            byte[] chunk = new byte[CHUNK_BYTES];
            while (readChunk(channel, chunk, reader)) {
                if (index.pictures.count() + index.opus.count() > MAX_SAMPLES) {
                    throw new Refusal(
                            Refusal.Code.LIMIT_REACHED,
                            "this recording is too long for the node to serve as MP4; download it as it is");
                }
            }
        }
        VideoFormat format = reader.format();
        SequenceSet set = format == null ? null : format.sequenceSet();
        if (format == null || set == null) {
            throw new Refusal(Refusal.Code.BUSY, "this recording holds no whole picture yet");
        }
        header = Mp4Header.write(format, set, index.pictures, index.opus, index.bytes);
        sampleBytes = index.bytes;
        landmarks = index.landmarks;
    }

    public long size() {
        return header.length + sampleBytes;
    }

    /** The recording's length that this is a view of. */
    long fileBytes() {
        return fileBytes;
    }

    /** Opens a range, which must lie within {@link #size}. */
    public Range open(long start, long length) throws IOException {
        return new Range(start, start + length);
    }

    /** The answer is false at the end. */
    private boolean readChunk(FileChannel channel, byte[] chunk, SampleReader reader) throws IOException {
        int wanted = (int) Math.min(chunk.length, fileBytes - channel.position());
        int length = Channels.newInputStream(channel).readNBytes(chunk, 0, wanted);
        reader.accept(chunk, length);
        if (length < chunk.length) {
            reader.finish();
        }
        return length == chunk.length;
    }

    private static final class Index implements SampleReader.Out {
        private static final int LANDMARK_BYTES = 1 << 18;

        final Samples pictures = new Samples();
        final Samples opus = new Samples();
        final NavigableMap<Long, Long> landmarks = new TreeMap<>(Map.of(0L, 0L));
        long bytes;

        @Override
        public void picture(long ticks, boolean key, long position, byte[] sample, int length) {
            if (bytes - landmarks.lastKey() > LANDMARK_BYTES) {
                landmarks.put(bytes, position);
            }
            pictures.add(ticks, bytes, length, key);
            bytes += length;
        }

        @Override
        public void opus(long ticks, byte[] packet) {
            opus.add(Opus.samplesIn(ticks), bytes, packet.length, true);
            bytes += packet.length;
        }
    }

    /** A range of the MP4 file, read piece by piece. */
    public final class Range implements SampleReader.Out, Closeable {
        private final SampleReader reader = new SampleReader(this);
        private final ByteArrayOutputStream piece = new ByteArrayOutputStream();
        private final byte[] chunk = new byte[CHUNK_BYTES];
        private final FileChannel channel;
        private final long end;
        private long next;
        private long sampleOffset;
        private boolean exhausted;

        private Range(long start, long end) throws IOException {
            this.end = end;
            next = start;
            Map.Entry<Long, Long> landmark = landmarks.floorEntry(Math.max(0, start - header.length));
            sampleOffset = header.length + landmark.getKey();
            channel = FileChannel.open(file).position(landmark.getValue());
        }

        /** The next piece, or nothing at the end. */
        public Optional<byte[]> read() throws IOException {
            piece.reset();
            offer(0, header, (int) Math.min(header.length, next + CHUNK_BYTES));
            while (piece.size() == 0 && next < end) {
                if (exhausted) {
                    throw new EOFException(file.getFileName() + " has changed since it was indexed");
                }
                exhausted = !readChunk(channel, chunk, reader);
            }
            return piece.size() == 0 ? Optional.empty() : Optional.of(piece.toByteArray());
        }

        @Override
        public void picture(long ticks, boolean key, long position, byte[] sample, int length) {
            offer(sampleOffset, sample, length);
            sampleOffset += length;
        }

        @Override
        public void opus(long ticks, byte[] packet) {
            picture(ticks, true, 0, packet, packet.length);
        }

        /** Takes what is wanted of bytes that lie at that offset in the MP4 file. */
        private void offer(long offset, byte[] bytes, int length) {
            long until = Math.min(end, offset + length);
            if (next < until) {
                piece.write(bytes, (int) (next - offset), (int) (until - next));
                next = until;
            }
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
