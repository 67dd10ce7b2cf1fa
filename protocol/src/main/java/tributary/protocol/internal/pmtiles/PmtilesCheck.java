package tributary.protocol.internal.pmtiles;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.zip.GZIPInputStream;

/**
 * Walks a whole PMTiles 3 archive, and names what is wrong with it. The library that reads tiles allocates whatever
 * length a file states, so one damaged byte could otherwise exhaust the heap in the middle of a flight.
 */
public final class PmtilesCheck {
    private static final int HEADER_BYTES = 127;
    private static final int VERSION = 3;
    private static final int VERSION_AT = 7;
    private static final int ROOT_AT = 8;
    private static final int METADATA_AT = 24;
    private static final int LEAVES_AT = 40;
    private static final int TILES_AT = 56;
    private static final int INTERNAL_COMPRESSION_AT = 97;
    private static final int NONE = 1;
    private static final int GZIP = 2;
    private static final int MAX_PART_BYTES = 8 << 20;
    private static final int MAX_ENTRIES = 200_000;
    private static final int MAX_DEPTH = 3;

    private record Section(long offset, long length) {
        Section part(long from, long bytes) throws IOException {
            if (from < 0 || bytes < 0 || bytes > length - from) {
                throw damaged();
            }
            if (bytes > MAX_PART_BYTES) {
                throw new IOException("it has a tile or directory larger than 8 MB");
            }
            return new Section(offset + from, bytes);
        }
    }

    private final FileChannel file;
    private final ByteBuffer header;
    private long leafBytesWalked;

    private PmtilesCheck(FileChannel file) throws IOException {
        this.file = file;
        header = ByteBuffer.wrap(read(new Section(0, Math.min(HEADER_BYTES, file.size()))))
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The message of the exception follows "the map was refused: ". */
    public static void check(FileChannel file) throws IOException {
        PmtilesCheck archive = new PmtilesCheck(file);
        archive.checkHeader();
        Section metadata = archive.section(METADATA_AT);
        if (metadata.length() > 0) {
            archive.unpack(metadata.part(0, metadata.length()));
        }
        Section root = archive.section(ROOT_AT);
        archive.walk(root.part(0, root.length()), 0);
    }

    private void checkHeader() throws IOException {
        String start = new String(header.array(), ISO_8859_1);
        if (start.startsWith("SQLite format")) {
            throw new IOException("it is MBTiles; make it PMTiles with \"pmtiles convert\"");
        }
        if (start.startsWith("PM\2\0") || start.startsWith("PM\1\0")) {
            throw new IOException("it is an old PMTiles; make it version 3 with \"pmtiles convert\"");
        }
        if (!start.startsWith("PMTiles")) {
            throw new IOException(start.isEmpty() ? "the file is empty" : "it is not a PMTiles file");
        }
        if (header.capacity() < HEADER_BYTES) {
            throw cutShort();
        }
        if (header.get(VERSION_AT) != VERSION) {
            throw new IOException("it is PMTiles version " + header.get(VERSION_AT) + ", and only version 3 is read");
        }
        int compression = header.get(INTERNAL_COMPRESSION_AT);
        if (compression != NONE && compression != GZIP) {
            throw new IOException("its directories are compressed with something other than gzip");
        }
    }

    private Section section(int at) throws IOException {
        long offset = header.getLong(at);
        long length = header.getLong(at + Long.BYTES);
        if (offset < 0 || length < 0) {
            throw damaged();
        }
        if (length > file.size() - offset) {
            throw cutShort();
        }
        return new Section(offset, length);
    }

    /** A directory is a count, and then columns of tile ids, run lengths, lengths and offsets. */
    private void walk(Section directory, int depth) throws IOException {
        Section leaves = section(LEAVES_AT);
        Section tiles = section(TILES_AT);
        ByteBuffer bytes = ByteBuffer.wrap(unpack(directory));
        long count = varint(bytes);
        if (count < 1 || count > MAX_ENTRIES || depth > MAX_DEPTH) {
            throw count == 0 ? new IOException("it has no tiles") : damaged();
        }
        column(bytes, count);
        long[] runLengths = column(bytes, count);
        long[] lengths = column(bytes, count);
        long[] offsets = column(bytes, count);
        long next = 0;
        for (int index = 0; index < count; index++) {
            long offset = offsets[index] == 0 && index > 0 ? next : offsets[index] - 1;
            next = offset + lengths[index];
            Section part = (runLengths[index] == 0 ? leaves : tiles).part(offset, lengths[index]);
            if (runLengths[index] == 0) {
                // Each leaf is listed once, so a walk that outgrows their section goes in circles.
                leafBytesWalked += part.length();
                if (leafBytesWalked > leaves.length()) {
                    throw damaged();
                }
                walk(part, depth + 1);
            }
        }
    }

    private byte[] unpack(Section part) throws IOException {
        byte[] stored = read(part);
        if (header.get(INTERNAL_COMPRESSION_AT) == NONE) {
            return stored;
        }
        byte[] unpacked;
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(stored))) {
            unpacked = in.readNBytes(MAX_PART_BYTES + 1);
        } catch (IOException e) {
            throw new IOException("it is damaged", e);
        }
        if (unpacked.length > MAX_PART_BYTES) {
            throw new IOException("it has metadata or a directory larger than 8 MB");
        }
        return unpacked;
    }

    private byte[] read(Section part) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate((int) part.length());
        while (bytes.hasRemaining()) {
            if (file.read(bytes, part.offset() + bytes.position()) < 0) {
                throw cutShort();
            }
        }
        return bytes.array();
    }

    private static long[] column(ByteBuffer bytes, long count) throws IOException {
        long[] values = new long[(int) count];
        for (int index = 0; index < count; index++) {
            values[index] = varint(bytes);
        }
        return values;
    }

    private static long varint(ByteBuffer bytes) throws IOException {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE - 1 && bytes.hasRemaining(); shift += 7) {
            byte next = bytes.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw damaged();
    }

    private static IOException damaged() {
        return new IOException("it is damaged");
    }

    private static IOException cutShort() {
        return new IOException("it is cut short; download or copy it again");
    }
}
