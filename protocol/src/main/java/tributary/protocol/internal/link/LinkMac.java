package tributary.protocol.internal.link;

import java.nio.ByteBuffer;
import org.bouncycastle.crypto.macs.SipHash;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * The SipHash-2-4 that ends a datagram. Of one that carries a packet from the drone it covers the length and the two
 * ends, which hold the packet's nonce and tag: the drone's own tag vouches for the rest. Any other it covers whole.
 */
final class LinkMac {
    private static final int COVERED_HEAD = 32;
    private static final int COVERED_TAIL = 16;

    private final SipHash sipHash = new SipHash();

    LinkMac(byte[] key) {
        sipHash.init(new KeyParameter(key));
    }

    /** Appends the proof, and flips the buffer. */
    ByteBuffer close(ByteBuffer out) {
        return out.putLong(compute(out, out.position())).flip();
    }

    boolean holds(ByteBuffer datagram) {
        int length = datagram.limit() - Link.PROOF_BYTES;
        return datagram.getLong(length) == compute(datagram, length);
    }

    private long compute(ByteBuffer datagram, int length) {
        Link.Type type = Link.type(datagram);
        byte[] bytes = datagram.array();
        if ((type == Link.Type.PACKET || type == Link.Type.PART) && length > COVERED_HEAD + COVERED_TAIL) {
            sipHash.update(bytes, 0, COVERED_HEAD);
            sipHash.update(bytes, length - COVERED_TAIL, COVERED_TAIL);
        } else {
            sipHash.update(bytes, 0, length);
        }
        sipHash.update((byte) (length >> 8));
        sipHash.update((byte) length);
        return sipHash.doFinal();
    }
}
