package tributary.device.internal.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;

/** MAC addresses for what has none of its own. */
public final class Macs {
    private Macs() {}

    /** A locally administered address that is always the same for the same name. */
    public static String derivedFrom(String name) {
        long hash = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).getMostSignificantBits();
        return "02:"
                + HexFormat.ofDelimiter(":")
                        .formatHex(ByteBuffer.allocate(Long.BYTES).putLong(hash).array(), 0, 5);
    }
}
