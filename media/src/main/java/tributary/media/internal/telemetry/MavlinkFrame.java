package tributary.media.internal.telemetry;

import io.dronefleet.mavlink.annotations.MavlinkMessageInfo;
import io.dronefleet.mavlink.protocol.MavlinkPacket;
import io.dronefleet.mavlink.serialization.payload.MavlinkPayloadDeserializer;
import io.dronefleet.mavlink.serialization.payload.reflection.ReflectionPayloadDeserializer;
import java.util.Optional;
import tributary.protocol.internal.mavlink.FrameScanner;

/** One whole MAVLink 1 or 2 frame, as it travelled, signature included. */
public final class MavlinkFrame {
    private static final MavlinkPayloadDeserializer DESERIALIZER = new ReflectionPayloadDeserializer();

    private final byte[] bytes;
    private final MavlinkPacket packet;

    /** The array must hold exactly one frame, and is kept. */
    public MavlinkFrame(byte[] bytes) {
        this.bytes = bytes;
        packet = bytes[0] == FrameScanner.VERSION_1
                ? MavlinkPacket.fromV1Bytes(bytes)
                : MavlinkPacket.fromV2Bytes(bytes);
    }

    static MavlinkMessageInfo info(Class<?> type) {
        return type.getAnnotation(MavlinkMessageInfo.class);
    }

    /** Shared by all who get the frame, so it must not be changed. */
    public byte[] bytes() {
        return bytes;
    }

    public int messageId() {
        return packet.getMessageId();
    }

    public int systemId() {
        return packet.getSystemId();
    }

    public int componentId() {
        return packet.getComponentId();
    }

    boolean isSound(Class<?> type) {
        return packet.validateCrc(info(type).crc());
    }

    /** The message, if it is of this type of the MAVLink library's, its checksum holds, and it can be read. */
    public <T> Optional<T> as(Class<T> type) {
        if (messageId() != info(type).id() || !isSound(type)) {
            return Optional.empty();
        }
        try {
            return Optional.of(DESERIALIZER.deserialize(packet.getPayload(), type));
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }
}
