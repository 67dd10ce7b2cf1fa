package tributary.media.internal.statistics;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePacker;

/** The two forms in which WFB-ng sends its records. */
public enum Dialect {
    /** A line for each record. {@code alink_gs} reads it. */
    JSON,
    /** A length before each record. {@code wfb-cli} and PixelPilot read it. */
    MSGPACK;

    /** Loaded with the first client. */
    private static final class Encoders {
        private static final ObjectMapper MAPPER = new ObjectMapper();

        static byte[] jsonLine(Map<String, ?> record) throws IOException {
            return (MAPPER.writeValueAsString(record) + "\n").getBytes(StandardCharsets.UTF_8);
        }

        static byte[] lengthAndMsgpack(Map<String, ?> record) throws IOException {
            try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
                pack(packer, record);
                byte[] body = packer.toByteArray();
                return ByteBuffer.allocate(Integer.BYTES + body.length)
                        .putInt(body.length)
                        .put(body)
                        .array();
            }
        }

        private static void pack(MessagePacker packer, @Nullable Object value) throws IOException {
            if (value == null) {
                packer.packNil();
            } else if (value instanceof Map<?, ?> map) {
                packer.packMapHeader(map.size());
                for (Map.Entry<?, ?> entry : map.entrySet()) {
                    pack(packer, entry.getKey());
                    pack(packer, entry.getValue());
                }
            } else if (value instanceof List<?> list) {
                packer.packArrayHeader(list.size());
                for (Object element : list) {
                    pack(packer, element);
                }
            } else if (value instanceof Boolean flag) {
                packer.packBoolean(flag);
            } else if (value instanceof Double fraction) {
                packer.packDouble(fraction);
            } else if (value instanceof Number whole) {
                packer.packLong(whole.longValue());
            } else {
                packer.packString((String) value);
            }
        }
    }

    byte[] encode(Map<String, ?> record) {
        try {
            return this == JSON ? Encoders.jsonLine(record) : Encoders.lengthAndMsgpack(record);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
