package tributary.protocol.wfb;

import static tributary.protocol.wfb.Packets.DATA_HEADER_BYTES;
import static tributary.protocol.wfb.Packets.TAG_BYTES;

import java.util.Arrays;
import org.bouncycastle.crypto.engines.ChaChaEngine;
import org.bouncycastle.crypto.macs.Poly1305;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.util.Pack;

/** The packet cipher in pure Java. */
final class PortableCipher implements PacketCipher {
    private final KeyParameter key;
    private final ChaChaEngine stream = new ChaChaEngine();
    private final Poly1305 mac = new Poly1305();
    private final byte[] scratch = new byte[64];

    PortableCipher(byte[] key) {
        this.key = new KeyParameter(key);
    }

    @Override
    public int open(byte[] buffer, int offset, int length, byte[] fragment) {
        if (!Packets.isData(buffer, offset, length)) {
            return NOT_AUTHENTIC;
        }
        int size = length - DATA_HEADER_BYTES - TAG_BYTES;
        start(buffer, offset);
        writeTag(buffer, offset, size, scratch, 0);
        if (!org.bouncycastle.util.Arrays.constantTimeAreEqual(
                TAG_BYTES, scratch, 0, buffer, offset + length - TAG_BYTES)) {
            return NOT_AUTHENTIC;
        }
        return stream.processBytes(buffer, offset + DATA_HEADER_BYTES, size, fragment, 0);
    }

    @Override
    public int seal(long position, byte[] fragment, int length, byte[] packet) {
        Packets.writeDataHeader(packet, position);
        start(packet, 0);
        stream.processBytes(fragment, 0, length, packet, DATA_HEADER_BYTES);
        writeTag(packet, 0, length, packet, DATA_HEADER_BYTES + length);
        return DATA_HEADER_BYTES + length + TAG_BYTES;
    }

    /** The key stream's first block keys the tag; the rest encrypts. */
    private void start(byte[] buffer, int offset) {
        stream.init(true, new ParametersWithIV(key, buffer, offset + 1, Long.BYTES));
        Arrays.fill(scratch, (byte) 0);
        stream.processBytes(scratch, 0, scratch.length, scratch, 0);
        mac.init(new KeyParameter(scratch, 0, 32));
    }

    private void writeTag(byte[] buffer, int offset, int size, byte[] out, int outOffset) {
        updateWithLength(buffer, offset, DATA_HEADER_BYTES);
        updateWithLength(buffer, offset + DATA_HEADER_BYTES, size);
        mac.doFinal(out, outOffset);
    }

    private void updateWithLength(byte[] buffer, int offset, int length) {
        mac.update(buffer, offset, length);
        Pack.longToLittleEndian(length, scratch, 0);
        mac.update(scratch, 0, Long.BYTES);
    }
}
