package tributary.protocol.pcap;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The block format that Wireshark writes. Frames of interfaces with another link type are passed over. */
final class Pcapng implements CaptureFormat {
    static final int SECTION = 0x0a0d0d0a;

    private static final int INTERFACE = 1;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int RESOLUTION_OPTION = 9;
    private static final int FRAMING_BYTES = 12;
    private static final int MAX_INTERFACES = 1024;

    private record Interface(int linkType, double tickNs) {}

    private final CaptureInput input;
    private final List<Interface> interfaces = new ArrayList<>();
    private boolean sawRadiotap;
    private long timestampNs;

    /** What is left of the body of the block being read. */
    private int left;

    Pcapng(CaptureInput input) throws IOException {
        this.input = input;
        beginSection();
    }

    @Override
    public boolean next() throws IOException {
        while (true) {
            input.skip(left + Integer.BYTES);
            if (!input.tryRead(Integer.BYTES)) {
                left = -Integer.BYTES;
                if (!sawRadiotap && !interfaces.isEmpty()) {
                    throw input.notRadiotap(interfaces.get(0).linkType());
                }
                return false;
            }
            int type = input.bytes().getInt(0);
            if (type == SECTION) {
                beginSection();
            } else if (readBlock(type)) {
                return true;
            }
        }
    }

    @Override
    public long timestampNs() {
        return timestampNs;
    }

    private void beginSection() throws IOException {
        ByteBuffer header = input.read(8).order(ByteOrder.BIG_ENDIAN);
        if (header.getInt(4) != BYTE_ORDER_MAGIC
                && header.order(ByteOrder.LITTLE_ENDIAN).getInt(4) != BYTE_ORDER_MAGIC) {
            throw input.damaged("a section has no byte order");
        }
        beginBody(header.getInt(0));
        take(Integer.BYTES);
        interfaces.clear();
    }

    /** Says whether the block held a radiotap frame. */
    private boolean readBlock(int type) throws IOException {
        beginBody(input.read(Integer.BYTES).getInt(0));
        switch (type) {
            case INTERFACE -> readInterface();
            case ENHANCED_PACKET -> {
                ByteBuffer header = input.read(take(20));
                Interface source = interfaceAt(header.getInt(0));
                long ticks = (long) header.getInt(4) << 32 | Integer.toUnsignedLong(header.getInt(8));
                timestampNs = source.tickNs() >= 1 && source.tickNs() % 1 == 0
                        ? ticks * (long) source.tickNs()
                        : (long) (ticks * source.tickNs());
                input.readFrame(take(header.getInt(12)));
                return source.linkType() == RADIOTAP_LINK_TYPE;
            }
            case SIMPLE_PACKET -> {
                int length = input.read(take(Integer.BYTES)).getInt(0);
                input.readFrame(take(Math.min(length, left)));
                return interfaceAt(0).linkType() == RADIOTAP_LINK_TYPE;
            }
            default -> {}
        }
        return false;
    }

    private void readInterface() throws IOException {
        int linkType = input.read(take(8)).getShort(0) & 0xffff;
        double tickNs = 1000;
        while (left >= Integer.BYTES) {
            ByteBuffer option = input.read(take(Integer.BYTES));
            int code = option.getShort(0);
            int padded = ((option.getShort(2) & 0xffff) + 3) & ~3;
            if (code == RESOLUTION_OPTION && padded == Integer.BYTES) {
                int resolution = input.read(take(padded)).get(0);
                tickNs = 1e9 / Math.pow(resolution < 0 ? 2 : 10, resolution & 0x7f);
            } else {
                input.skip(take(padded));
            }
        }
        if (interfaces.size() == MAX_INTERFACES) {
            throw input.damaged("it describes more than " + MAX_INTERFACES + " interfaces");
        }
        interfaces.add(new Interface(linkType, tickNs));
        sawRadiotap |= linkType == RADIOTAP_LINK_TYPE;
    }

    private Interface interfaceAt(int index) throws IOException {
        if (index < 0 || index >= interfaces.size()) {
            throw input.damaged("a frame names an interface that was not described");
        }
        return interfaces.get(index);
    }

    private void beginBody(int blockLength) throws IOException {
        if (blockLength < FRAMING_BYTES || blockLength % 4 != 0) {
            throw input.damaged("a block claims " + Integer.toUnsignedString(blockLength) + " bytes");
        }
        left = blockLength - FRAMING_BYTES;
    }

    private int take(int count) throws IOException {
        if (count < 0 || count > left) {
            throw input.damaged("a block is shorter than its contents");
        }
        left -= count;
        return count;
    }
}
