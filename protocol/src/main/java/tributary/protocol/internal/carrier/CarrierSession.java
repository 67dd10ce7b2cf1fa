package tributary.protocol.internal.carrier;

import java.nio.ByteBuffer;
import tributary.protocol.internal.air.Modulation;
import tributary.protocol.wfb.PacketCipher;

/** One run of one node: it seals that node's frames, and opens them on the others. For one thread. */
public final class CarrierSession {
    /** As WFB-ng's, which the adapters are known to inject and capture. */
    private static final int DATA_FRAME = 0x0801_0000;

    private static final int FRAGMENT_NUMBER_BITS = 4;

    private final int networkId;
    private final long mac;
    private final long saltHead;
    private final int saltTail;
    private final int keyCheck;
    private final PacketCipher cipher;
    private final byte[] sealed = new byte[CarrierFrame.MAX_BYTES];
    private long counter;

    CarrierSession(int networkId, long mac, long saltHead, int saltTail, int keyCheck, PacketCipher cipher) {
        this.networkId = networkId;
        this.mac = mac;
        this.saltHead = saltHead;
        this.saltTail = saltTail;
        this.keyCheck = keyCheck;
        this.cipher = cipher;
    }

    public long mac() {
        return mac;
    }

    /** What records call this session. */
    public long id() {
        return saltHead;
    }

    /** That of the last frame sealed. */
    public long counter() {
        return counter;
    }

    public boolean isNamedBy(CarrierFrame frame) {
        return frame.saltHead() == saltHead
                && frame.saltTail() == saltTail
                && frame.mac() == mac
                && frame.keyCheck() == keyCheck;
    }

    /** Writes the next frame as it is injected. Both are heap buffers, and the body ends at its position. */
    public void seal(ByteBuffer body, Modulation modulation, ByteBuffer frame) {
        counter++;
        modulation.writeRadiotap(frame.clear());
        CarrierFrame.putMac(frame.putInt(DATA_FRAME), CarrierFrame.BROADCAST);
        CarrierFrame.putMac(frame.putShort(CarrierFrame.ADDRESS_PREFIX).putInt(networkId), mac);
        frame.putShort(Short.reverseBytes((short) (counter << FRAGMENT_NUMBER_BITS)));
        frame.put(CarrierFrame.VERSION).putLong(saltHead).putInt(saltTail).putInt(keyCheck);
        frame.put(sealed, 0, cipher.seal(counter, body.array(), body.position(), sealed))
                .flip();
    }

    /** Decrypts into a heap buffer of {@link CarrierFrame#MAX_BYTES}, and says whether this session sealed the frame. */
    public boolean open(CarrierFrame frame, ByteBuffer body) {
        int length = cipher.open(frame.bytes(), frame.sealedOffset(), frame.sealedLength(), body.array());
        body.clear().limit(Math.max(0, length));
        return length != PacketCipher.NOT_AUTHENTIC;
    }
}
