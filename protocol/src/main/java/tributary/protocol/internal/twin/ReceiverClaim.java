package tributary.protocol.internal.twin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * "I am this mesh's receiver", with an echo of each other such claim that the sender hears.
 *
 * @param run random, and new at each start
 */
public record ReceiverClaim(String mac, long run, long sequence, List<Echo> echoes) {
    public static final int PORT = 5803;
    public static final int MAX_ECHOES = 32;

    private static final byte VERSION = 1;
    private static final int MAC_BYTES = 6;
    private static final int HEAD_BYTES = 1 + MAC_BYTES + 2 * Long.BYTES;
    private static final int ECHO_BYTES = 3 * Long.BYTES;
    private static final int TAG_BYTES = 16;
    private static final HexFormat MAC = HexFormat.ofDelimiter(":");

    /** The latest claim of another run. {@code seniorityMs} is how long the sender had run when it first heard that one. */
    public record Echo(long run, long sequence, long seniorityMs) {}

    public byte[] seal(String secret) {
        ByteBuffer out = ByteBuffer.allocate(HEAD_BYTES + echoes.size() * ECHO_BYTES + TAG_BYTES);
        out.put(VERSION).put(MAC.parseHex(mac)).putLong(run).putLong(sequence);
        echoes.forEach(echo -> out.putLong(echo.run()).putLong(echo.sequence()).putLong(echo.seniorityMs()));
        return out.put(tag(secret, out.array(), out.position())).array();
    }

    /** Empty unless the datagram is a claim under this secret. */
    public static Optional<ReceiverClaim> open(byte[] datagram, String secret) {
        int length = datagram.length - TAG_BYTES;
        if (length < HEAD_BYTES
                || length > HEAD_BYTES + MAX_ECHOES * ECHO_BYTES
                || (length - HEAD_BYTES) % ECHO_BYTES != 0
                || datagram[0] != VERSION
                || !MessageDigest.isEqual(
                        tag(secret, datagram, length), Arrays.copyOfRange(datagram, length, datagram.length))) {
            return Optional.empty();
        }
        ByteBuffer in = ByteBuffer.wrap(datagram, 0, length).position(1 + MAC_BYTES);
        long run = in.getLong();
        long sequence = in.getLong();
        List<Echo> echoes = new ArrayList<>();
        while (in.hasRemaining()) {
            echoes.add(new Echo(in.getLong(), in.getLong(), in.getLong()));
        }
        return Optional.of(new ReceiverClaim(MAC.formatHex(datagram, 1, 1 + MAC_BYTES), run, sequence, echoes));
    }

    private static byte[] tag(String secret, byte[] bytes, int length) {
        var hmac = new HMac(new SHA256Digest());
        hmac.init(new KeyParameter(("tributary-twin " + secret).getBytes(UTF_8)));
        hmac.update(bytes, 0, length);
        byte[] tag = new byte[hmac.getMacSize()];
        hmac.doFinal(tag, 0);
        return Arrays.copyOf(tag, TAG_BYTES);
    }
}
