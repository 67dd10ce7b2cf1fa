package tributary.protocol.internal.stun;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** An authenticated STUN binding request (RFC 8489) and its answer: all of STUN that an ICE-lite agent needs. */
public final class BindingRequest {
    private static final int HEADER_BYTES = 20;
    private static final int COOKIE = 0x2112a442;
    private static final short REQUEST = 0x0001;
    private static final short SUCCESS = 0x0101;
    private static final short USERNAME = 0x0006;
    private static final short INTEGRITY = 0x0008;
    private static final short XOR_MAPPED_ADDRESS = 0x0020;
    private static final short USE_CANDIDATE = 0x0025;
    private static final short FINGERPRINT = (short) 0x8028;
    private static final int INTEGRITY_BYTES = 20;
    private static final int FINGERPRINT_MASK = 0x5354554e;

    private final byte[] cookieAndId;
    private final String password;
    private final boolean nominates;

    private BindingRequest(byte[] cookieAndId, String password, boolean nominates) {
        this.cookieAndId = cookieAndId;
        this.password = password;
        this.nominates = nominates;
    }

    /** Empty unless the datagram is a well-formed request from this user, signed with this password. */
    public static Optional<BindingRequest> read(byte[] bytes, int length, String username, String password) {
        ByteBuffer in = ByteBuffer.wrap(bytes, 0, length);
        if (length < HEADER_BYTES
                || in.getShort(0) != REQUEST
                || in.getChar(2) != length - HEADER_BYTES
                || in.getInt(4) != COOKIE) {
            return Optional.empty();
        }
        boolean named = false;
        boolean nominates = false;
        for (int at = HEADER_BYTES; at + 4 <= length; ) {
            short type = in.getShort(at);
            int size = in.getChar(at + 2);
            if (at + 4 + size > length) {
                break;
            }
            byte[] value = Arrays.copyOfRange(bytes, at + 4, at + 4 + size);
            if (type == INTEGRITY) {
                // What follows is not signed, and so is not read.
                return named && MessageDigest.isEqual(value, sign(bytes, at, password))
                        ? Optional.of(
                                new BindingRequest(Arrays.copyOfRange(bytes, 4, HEADER_BYTES), password, nominates))
                        : Optional.empty();
            }
            named |= type == USERNAME && Arrays.equals(value, username.getBytes(UTF_8));
            nominates |= type == USE_CANDIDATE;
            at += 4 + ((size + 3) & ~3);
        }
        return Optional.empty();
    }

    /** Builds the request that a viewer sends to choose a path. */
    public static byte[] write(byte[] transactionId, String username, String password) {
        byte[] name = username.getBytes(UTF_8);
        ByteBuffer out = ByteBuffer.allocate(name.length + 64);
        out.putShort(REQUEST).putShort((short) 0).putInt(COOKIE).put(transactionId, 0, 12);
        out.putShort(USERNAME).putShort((short) name.length).put(Arrays.copyOf(name, (name.length + 3) & ~3));
        out.putShort(USE_CANDIDATE).putShort((short) 0);
        return seal(out, password);
    }

    /** Whether the viewer wants its media on the path that this request took. */
    public boolean nominates() {
        return nominates;
    }

    /** The success response, which tells the viewer the address that it was seen at. */
    public byte[] answer(InetSocketAddress seenAt) {
        byte[] address = seenAt.getAddress().getAddress();
        ByteBuffer out = ByteBuffer.allocate(80);
        out.putShort(SUCCESS).putShort((short) 0).put(cookieAndId);
        out.putShort(XOR_MAPPED_ADDRESS).putShort((short) (4 + address.length));
        out.putShort((short) (address.length == 4 ? 1 : 2)).putShort((short) (seenAt.getPort() ^ (COOKIE >>> 16)));
        for (int i = 0; i < address.length; i++) {
            out.put((byte) (address[i] ^ cookieAndId[i]));
        }
        return seal(out, password);
    }

    @SuppressWarnings("ByteBufferBackingArray") // both callers allocate it
    private static byte[] seal(ByteBuffer out, String password) {
        byte[] signature = sign(out.array(), out.position(), password);
        out.putShort(INTEGRITY).putShort((short) INTEGRITY_BYTES).put(signature);
        out.putShort(2, (short) (out.position() + 8 - HEADER_BYTES));
        CRC32 crc = new CRC32();
        crc.update(out.array(), 0, out.position());
        out.putShort(FINGERPRINT).putShort((short) 4).putInt((int) crc.getValue() ^ FINGERPRINT_MASK);
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Signs the first {@code length} bytes, with the header's length as if the signature ended the message. */
    private static byte[] sign(byte[] message, int length, String password) {
        ByteBuffer signed = ByteBuffer.wrap(Arrays.copyOf(message, length));
        signed.putShort(2, (short) (length + 4 + INTEGRITY_BYTES - HEADER_BYTES));
        try {
            Mac mac = Mac.getInstance("HmacSHA1");
            mac.init(new SecretKeySpec(password.getBytes(UTF_8), "HmacSHA1"));
            return mac.doFinal(signed.array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has HmacSHA1", e);
        }
    }
}
