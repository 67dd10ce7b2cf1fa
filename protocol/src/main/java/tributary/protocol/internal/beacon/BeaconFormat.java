package tributary.protocol.internal.beacon;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import tributary.protocol.internal.beacon.BeaconMessage.Answer;
import tributary.protocol.internal.beacon.BeaconMessage.Beacon;

/** Beacon datagrams: version, kind, the relay's id, the message, and a tag under that relay's link key. */
public final class BeaconFormat {
    private static final int VERSION = 1;
    private static final int BEACON = 1;
    private static final int ANSWER = 2;
    private static final int TAG_BYTES = 16;
    private static final int MAC_BYTES = 6;
    private static final String HMAC = "HmacSHA256";
    private static final byte[] DOMAIN = "tributary-beacon".getBytes(StandardCharsets.US_ASCII);
    private static final HexFormat MAC_TEXT = HexFormat.ofDelimiter(":");

    private BeaconFormat() {}

    public static byte[] seal(BeaconMessage message, String linkKeyHex) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new DataOutputStream(bytes)) {
            out.writeByte(VERSION);
            out.writeByte(message instanceof Beacon ? BEACON : ANSWER);
            out.writeUTF(message.relayId());
            if (message instanceof Beacon beacon) {
                out.writeLong(beacon.sequence());
                out.writeLong(beacon.token());
                writeFigures(out, beacon.sender());
            } else {
                writeAnswer(out, (Answer) message);
            }
            out.write(tag(linkKeyHex, bytes.toByteArray(), bytes.size()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Empty unless the datagram is whole and proved by the key of the relay that it names. */
    public static Optional<BeaconMessage> open(byte[] datagram, Map<String, String> linkKeysByRelay) {
        int length = Math.max(0, datagram.length - TAG_BYTES);
        try (var in = new DataInputStream(new ByteArrayInputStream(datagram, 0, length))) {
            if (in.readUnsignedByte() != VERSION) {
                return Optional.empty();
            }
            int kind = in.readUnsignedByte();
            String relayId = in.readUTF();
            String key = linkKeysByRelay.get(relayId);
            byte[] claimed = Arrays.copyOfRange(datagram, length, datagram.length);
            if (key == null || !MessageDigest.isEqual(claimed, tag(key, datagram, length))) {
                return Optional.empty();
            }
            return switch (kind) {
                case BEACON -> Optional.of(new Beacon(in.readLong(), in.readLong(), readFigures(in, relayId)));
                case ANSWER -> Optional.of(readAnswer(in, relayId));
                default -> Optional.empty();
            };
        } catch (IOException truncated) {
            return Optional.empty();
        }
    }

    private static void writeAnswer(DataOutputStream out, Answer answer) throws IOException {
        out.writeLong(answer.sequence());
        out.writeLong(answer.token());
        out.writeUTF(answer.selectedMac());
        out.writeUTF(answer.preference());
        out.writeShort(answer.members().size());
        for (Member member : answer.members()) {
            out.writeUTF(member.deviceId());
            writeFigures(out, member);
        }
    }

    private static Answer readAnswer(DataInputStream in, String relayId) throws IOException {
        long sequence = in.readLong();
        long token = in.readLong();
        String selectedMac = in.readUTF();
        String preference = in.readUTF();
        List<Member> members = new ArrayList<>();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            members.add(readFigures(in, in.readUTF()));
        }
        return new Answer(relayId, sequence, token, selectedMac, preference, List.copyOf(members));
    }

    private static void writeFigures(DataOutputStream out, Member member) throws IOException {
        out.write(MAC_TEXT.parseHex(member.mac()));
        out.writeBoolean(member.gateway());
        out.writeInt(member.downKbps());
        out.writeInt(member.upKbps());
        out.writeByte(member.tq());
    }

    private static Member readFigures(DataInputStream in, String deviceId) throws IOException {
        byte[] mac = new byte[MAC_BYTES];
        in.readFully(mac);
        return new Member(
                deviceId, MAC_TEXT.formatHex(mac), in.readBoolean(), in.readInt(), in.readInt(), in.readUnsignedByte());
    }

    private static byte[] tag(String linkKeyHex, byte[] bytes, int length) {
        try {
            Mac hmac = Mac.getInstance(HMAC);
            hmac.init(new SecretKeySpec(HexFormat.of().parseHex(linkKeyHex), HMAC));
            hmac.update(DOMAIN);
            hmac.update(bytes, 0, length);
            return Arrays.copyOf(hmac.doFinal(), TAG_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has " + HMAC, e);
        }
    }
}
