package tributary.protocol.wfb;

/** A stream's address on the air: {@code link id << 8 | radio port}. */
public final class ChannelId {
    /** The link id that the WFB-ng service and OpenIPC use unless told otherwise. */
    public static final int DEFAULT_LINK_ID = 7669206;

    private ChannelId() {}

    public static int of(int linkId, int radioPort) {
        if (linkId >>> 24 != 0) {
            throw new IllegalArgumentException("link id " + linkId + " is outside 0 to 16777215");
        }
        if (radioPort >>> 8 != 0) {
            throw new IllegalArgumentException("radio port " + radioPort + " is outside 0 to 255");
        }
        return linkId << 8 | radioPort;
    }

    public static int linkId(int channelId) {
        return channelId >>> 8;
    }

    public static int radioPort(int channelId) {
        return channelId & 0xff;
    }

    /** Such as "link id 7669206, radio port 0". */
    public static String describe(int channelId) {
        return "link id " + linkId(channelId) + ", radio port " + radioPort(channelId);
    }
}
