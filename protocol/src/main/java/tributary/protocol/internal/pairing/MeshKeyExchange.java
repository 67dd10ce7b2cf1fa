package tributary.protocol.internal.pairing;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/**
 * How a paired relay asks for the mesh's keys, under its own link key. An answer opens only with the nonce of the
 * request, so an old one cannot bring an old key back.
 */
public final class MeshKeyExchange {
    public static final int PORT = 5804;

    private static final byte REQUEST = (byte) 0xb1;
    private static final byte ANSWER = (byte) 0xb2;
    private static final int KEY_BYTES = 32;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BYTES = 16;
    private static final int ID_FIELD_BYTES = 64;

    /** No answer is longer, so a forged sender address gains nothing. */
    private static final int REQUEST_BYTES = 1 + ID_FIELD_BYTES + NONCE_BYTES + Long.BYTES + TAG_BYTES;

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final HexFormat HEX = HexFormat.of();

    /** {@code newestKeyId} is the {@link #idOf} the relay's next key if it has one, and else of its current one. */
    public record Request(String deviceId, String nonceHex, long newestKeyId) {}

    private MeshKeyExchange() {}

    public static Request newRequest(String deviceId, MeshKeys held) {
        return new Request(deviceId, HEX.formatHex(nonce()), idOf(held.next().orElse(held.current())));
    }

    /** Names a key without giving it away. */
    public static long idOf(String keyHex) {
        return ByteBuffer.wrap(derive(keyHex, new byte[0], "id")).getLong();
    }

    public static boolean isRequest(byte[] datagram) {
        return datagram.length == REQUEST_BYTES && datagram[0] == REQUEST;
    }

    public static byte[] seal(Request request, String linkKeyHex) {
        ByteBuffer out = ByteBuffer.allocate(REQUEST_BYTES)
                .put(REQUEST)
                .put(Arrays.copyOf(request.deviceId().getBytes(StandardCharsets.US_ASCII), ID_FIELD_BYTES))
                .put(HEX.parseHex(request.nonceHex()))
                .putLong(request.newestKeyId());
        return out.put(tagOf(out.array(), linkKeyHex)).array();
    }

    /** Empty unless the link key of the relay that it names proves it. */
    public static Optional<Request> openRequest(byte[] datagram, Map<String, String> linkKeysByRelay) {
        if (!isRequest(datagram)) {
            return Optional.empty();
        }
        String deviceId = new String(datagram, 1, ID_FIELD_BYTES, StandardCharsets.US_ASCII).trim();
        String linkKey = linkKeysByRelay.get(deviceId);
        byte[] tag = Arrays.copyOfRange(datagram, REQUEST_BYTES - TAG_BYTES, REQUEST_BYTES);
        if (linkKey == null || !MessageDigest.isEqual(tag, tagOf(datagram, linkKey))) {
            return Optional.empty();
        }
        int nonceAt = 1 + ID_FIELD_BYTES;
        return Optional.of(new Request(
                deviceId,
                HEX.formatHex(datagram, nonceAt, nonceAt + NONCE_BYTES),
                ByteBuffer.wrap(datagram).getLong(nonceAt + NONCE_BYTES)));
    }

    public static byte[] answer(Request request, MeshKeys keys, String linkKeyHex) {
        byte[] nonce = nonce();
        byte[] plain = HEX.parseHex(keys.current() + keys.next().orElse(""));
        byte[] sealed = PairingKey.crypt(true, answerKey(request, linkKeyHex), nonce, plain)
                .orElseThrow();
        return ByteBuffer.allocate(1 + NONCE_BYTES + sealed.length)
                .put(ANSWER)
                .put(nonce)
                .put(sealed)
                .array();
    }

    public static Optional<MeshKeys> openAnswer(byte[] datagram, Request request, String linkKeyHex) {
        int keyBytes = datagram.length - 1 - NONCE_BYTES - TAG_BYTES;
        if ((keyBytes != KEY_BYTES && keyBytes != 2 * KEY_BYTES) || datagram[0] != ANSWER) {
            return Optional.empty();
        }
        byte[] nonce = Arrays.copyOfRange(datagram, 1, 1 + NONCE_BYTES);
        byte[] sealed = Arrays.copyOfRange(datagram, 1 + NONCE_BYTES, datagram.length);
        return PairingKey.crypt(false, answerKey(request, linkKeyHex), nonce, sealed)
                .map(plain -> new MeshKeys(
                        HEX.formatHex(plain, 0, KEY_BYTES),
                        Optional.of(HEX.formatHex(plain, KEY_BYTES, keyBytes)).filter(next -> !next.isEmpty())));
    }

    private static byte[] answerKey(Request request, String linkKeyHex) {
        return derive(linkKeyHex, HEX.parseHex(request.nonceHex()), "answer");
    }

    private static byte[] tagOf(byte[] request, String linkKeyHex) {
        return Arrays.copyOf(
                derive(linkKeyHex, Arrays.copyOf(request, REQUEST_BYTES - TAG_BYTES), "request"), TAG_BYTES);
    }

    private static byte[] derive(String keyHex, byte[] context, String purpose) {
        byte[] label = ("tributary-rekey-1 " + purpose).getBytes(StandardCharsets.US_ASCII);
        byte[] info = ByteBuffer.allocate(label.length + context.length)
                .put(label)
                .put(context)
                .array();
        return PairingKey.hkdf(HEX.parseHex(keyHex), info);
    }

    private static byte[] nonce() {
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.nextBytes(nonce);
        return nonce;
    }
}
