package tributary.protocol.internal.link;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import tributary.fec.Position;

/**
 * A relay's list of the fragments that it heard lately, in the order heard: the channel id, then for each block its
 * distance from the one before (or 0xff and its number), the length of its bitmap, and the bitmap.
 */
public final class HeardList {
    private static final int ABSOLUTE = 0xff;
    private static final int MAX_BITMAP_BYTES = 32;
    private static final int FULL_AT = 440;

    /** Takes each fragment listed. */
    public interface Reader {
        void onHeard(long position);
    }

    private final LinkSession session;
    private final Consumer<ByteBuffer> wire;
    private ByteBuffer body = ByteBuffer.allocate(0);
    private boolean begun;
    private long block;
    private int bitmapAt;

    /** Makes a writer. Nothing else may use the session between its first {@link #add} and {@link #send}. */
    public HeardList(LinkSession session, Consumer<ByteBuffer> wire) {
        this.session = session;
        this.wire = wire;
    }

    public void add(int channelId, long position) {
        if (!begun || Position.block(position) != block) {
            beginBlock(channelId, Position.block(position));
        }
        int at = bitmapAt + Position.index(position) / 8;
        while (body.position() <= at) {
            body.put((byte) 0);
        }
        body.put(at, (byte) (body.get(at) | 1 << Position.index(position) % 8));
        body.put(bitmapAt - 1, (byte) (body.position() - bitmapAt));
    }

    /** Says that nothing has been heard since the last list. */
    public void sendNothing(int channelId) {
        session.begin(Link.Type.HEARD).putInt(channelId);
        wire.accept(session.finish());
    }

    public void send() {
        if (begun) {
            wire.accept(session.finish());
            begun = false;
        }
    }

    private void beginBlock(int channelId, long next) {
        if (body.position() >= FULL_AT) {
            send();
        }
        long distance = begun ? next - block : -1;
        if (!begun) {
            body = session.begin(Link.Type.HEARD).putInt(channelId);
            begun = true;
        }
        if (distance >= 0 && distance < ABSOLUTE) {
            body.put((byte) distance);
        } else {
            body.put((byte) ABSOLUTE).putLong(next);
        }
        block = next;
        bitmapAt = body.put((byte) 0).position();
    }

    /** Reads what follows the channel id, and says whether it was well formed. */
    public static boolean read(ByteBuffer body, Reader reader) {
        long block = 0;
        while (body.hasRemaining()) {
            int distance = body.get() & 0xff;
            block = distance == ABSOLUTE ? body.getLong() : block + distance;
            int bytes = body.get() & 0xff;
            if (block < 0 || block > Position.MAX_BLOCK || bytes > MAX_BITMAP_BYTES) {
                return false;
            }
            for (int at = 0; at < bytes; at++) {
                for (int bits = body.get() & 0xff; bits != 0; bits &= bits - 1) {
                    reader.onHeard(Position.of(block, 8 * at + Integer.numberOfTrailingZeros(bits)));
                }
            }
        }
        return true;
    }
}
