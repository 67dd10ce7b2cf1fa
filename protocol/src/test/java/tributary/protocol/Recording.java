package tributary.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.bouncycastle.crypto.digests.SHA256Digest;
import tributary.fec.Position;
import tributary.protocol.pcap.CaptureReader;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.GroundKey;
import tributary.protocol.wfb.PacketCipher;
import tributary.protocol.wfb.Packets;

/** What a stock wfb_tx 26.8 put on the air, with the digest of each payload that it was given. */
public record Recording(String name, int linkId, int radioPort, List<String> payloadDigests, List<Frame> frames) {
    /** A captured frame, the WFB-ng packet in it, and the datagram that a stock forwarder makes of it. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Frame(long atNs, byte[] bytes, byte[] packet, byte[] datagram) {}

    public static List<String> names() {
        return List.of("h264-small", "h265-jumbo", "h265-fec-change", "mavlink", "any-size");
    }

    public static Recording named(String name) {
        try {
            JsonNode truth = new ObjectMapper().readTree(resource(name + ".json"));
            List<String> digests = new ArrayList<>();
            truth.get("payloads").forEach(payload -> digests.add(payload.get(3).asText()));
            return new Recording(
                    name,
                    truth.get("link_id").asInt(),
                    truth.get("radio_port").asInt(),
                    digests,
                    frames(resource(name + ".pcap")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Frame> frames(byte[] capture) {
        try (CaptureReader reader = CaptureReader.of(new ByteArrayInputStream(capture), "a test's capture")) {
            List<Frame> frames = new ArrayList<>();
            for (long startNs = 0; reader.next(); ) {
                startNs = frames.isEmpty() ? reader.timestampNs() : startNs;
                frames.add(frame(reader.timestampNs() - startNs, Arrays.copyOf(reader.frame(), reader.length())));
            }
            return frames;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Frame frame(long atNs, byte[] bytes) {
        AirFrame air = new AirFrame();
        if (air.read(bytes, bytes.length) != AirFrame.Kind.WFB) {
            throw new IllegalStateException("a recorded frame does not parse");
        }
        byte[] packet = Arrays.copyOfRange(bytes, air.packetOffset(), air.packetOffset() + air.packetLength());
        byte[] datagram = new byte[ForwardHeader.BYTES + packet.length];
        ForwardHeader header = new ForwardHeader();
        air.describe(0, header);
        header.write(datagram, 0);
        System.arraycopy(packet, 0, datagram, ForwardHeader.BYTES, packet.length);
        return new Frame(atNs, bytes, packet, datagram);
    }

    public int channelId() {
        return ChannelId.of(linkId, radioPort);
    }

    /** The payloads, decrypted from the data packets. */
    public List<byte[]> payloads() {
        return timedPayloads().stream().map(Clip.Payload::bytes).collect(Collectors.toCollection(ArrayList::new));
    }

    public List<Clip.Payload> timedPayloads() {
        List<Clip.Payload> payloads = new ArrayList<>();
        byte[] fragment = new byte[Packets.MAX_BYTES];
        Announcement session = null;
        PacketCipher cipher = null;
        for (Frame frame : frames) {
            byte[] packet = frame.packet();
            if (Packets.isAnnouncement(packet, 0, packet.length)) {
                session =
                        Announcement.open(groundKey(), packet, 0, packet.length).orElseThrow();
                cipher = session.cipher();
            } else if (Position.index(Packets.position(packet, 0)) < session.k()) {
                int size = Packets.payloadLength(fragment, cipher.open(packet, 0, packet.length, fragment));
                if (size != Packets.FILLER) {
                    payloads.add(new Clip.Payload(
                            frame.atNs(),
                            Arrays.copyOfRange(
                                    fragment, Packets.FRAGMENT_HEADER_BYTES, Packets.FRAGMENT_HEADER_BYTES + size)));
                }
            }
        }
        return payloads;
    }

    /** The form in which {@link #payloadDigests} names a payload. */
    public static String digest(byte[] buffer, int offset, int length) {
        SHA256Digest sha = new SHA256Digest();
        byte[] digest = new byte[sha.getDigestSize()];
        sha.update(buffer, offset, length);
        sha.doFinal(digest, 0);
        return HexFormat.of().formatHex(digest, 0, 8);
    }

    public static GroundKey groundKey() {
        return GroundKey.of(resource("gs.key"));
    }

    public static DroneKey droneKey() {
        return DroneKey.of(resource("drone.key"));
    }

    /** Copies a file such as {@code gs.key} or {@code mavlink.pcap} into a directory. */
    public static Path copy(String file, Path directory) throws IOException {
        return Files.write(directory.resolve(file), resource(file));
    }

    public static byte[] resource(String file) {
        return Clip.resource("/recordings/" + file);
    }

    @Override
    public String toString() {
        return name;
    }
}
