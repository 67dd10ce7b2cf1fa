package tributary.protocol.pcap;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The classic format: one header, then a record per frame. */
final class Pcap implements CaptureFormat {
    static final int MICROSECOND_MAGIC = 0xa1b2c3d4;
    private static final int NANOSECOND_MAGIC = 0xa1b23c4d;

    private final CaptureInput input;
    private final long tickNs;
    private long timestampNs;

    Pcap(CaptureInput input, int bigEndianMagic) throws IOException {
        this.input = input;
        boolean bigEndian = bigEndianMagic == MICROSECOND_MAGIC || bigEndianMagic == NANOSECOND_MAGIC;
        int magic = bigEndian ? bigEndianMagic : Integer.reverseBytes(bigEndianMagic);
        if (magic != MICROSECOND_MAGIC && magic != NANOSECOND_MAGIC) {
            boolean gzip = bigEndianMagic >>> 16 == 0x1f8b;
            throw input.error(gzip ? "is compressed; unpack it with gunzip" : "is neither a pcap nor a pcapng file");
        }
        tickNs = magic == NANOSECOND_MAGIC ? 1 : 1000;
        input.bytes().order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int linkType = input.read(20).getInt(16) & 0xffff;
        if (linkType != RADIOTAP_LINK_TYPE) {
            throw input.notRadiotap(linkType);
        }
    }

    @Override
    public boolean next() throws IOException {
        if (!input.tryRead(16)) {
            return false;
        }
        ByteBuffer header = input.bytes();
        timestampNs = Integer.toUnsignedLong(header.getInt(0)) * 1_000_000_000L + header.getInt(4) * tickNs;
        input.readFrame(header.getInt(8));
        return true;
    }

    @Override
    public long timestampNs() {
        return timestampNs;
    }
}
