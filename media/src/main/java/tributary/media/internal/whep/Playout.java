package tributary.media.internal.whep;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.Predicate;
import tributary.media.internal.whep.PacketHistory.Packet;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;

/**
 * One viewer's place in the history. The viewer sees one source whose numbers have no gaps, whatever the radio lost
 * and however often the drone rebooted, so it asks again only for what was lost on the way from the node.
 */
final class Playout {
    private static final long LONGEST_LAG_TICKS = Frame.TICKS_PER_SECOND;
    private static final int RESENDS_SAVED_UP = 512;

    private final PacketHistory history;
    private final Map<VideoCodec, Integer> payloadTypes;
    private final int ssrc;
    private final Srtp srtp;
    private final Predicate<ByteBuffer> socket;
    private final ViewerCounts counts;
    private final ByteBuffer out = ByteBuffer.allocate(PacketHistory.MAX_PACKET_BYTES + Srtp.TAG_BYTES);
    private boolean awaitingKeyframe = true;
    private long next;
    private long runStart;
    private int nextSequence;
    private int resendsLeft = RESENDS_SAVED_UP;

    /** {@code socket} sends a packet, or answers false if it has no room. */
    Playout(
            PacketHistory history,
            Map<VideoCodec, Integer> payloadTypes,
            int ssrc,
            Srtp srtp,
            Predicate<ByteBuffer> socket,
            ViewerCounts counts) {
        this.history = history;
        this.payloadTypes = payloadTypes;
        this.ssrc = ssrc;
        this.srtp = srtp;
        this.socket = socket;
        this.counts = counts;
        this.next = history.end();
    }

    /** Sends what is new, as far as the socket has room. The answer is whether the viewer has caught up. */
    synchronized boolean advance() throws IOException {
        long end = history.end();
        Packet newest = history.get(end - 1);
        while (next < end && newest != null) {
            Packet packet = history.get(next);
            if (packet == null || (!awaitingKeyframe && newest.ticks() - packet.ticks() > LONGEST_LAG_TICKS)) {
                skipToKeyframe();
                continue;
            }
            if (awaitingKeyframe && packet.opensKeyframe() && newest.ticks() - packet.ticks() <= LONGEST_LAG_TICKS) {
                awaitingKeyframe = false;
                runStart = next;
            }
            if (!awaitingKeyframe) {
                if (!send(packet, nextSequence)) {
                    return false;
                }
                nextSequence++;
                resendsLeft = Math.min(resendsLeft + 1, RESENDS_SAVED_UP);
            }
            next++;
        }
        return true;
    }

    private void skipToKeyframe() {
        if (!awaitingKeyframe) {
            counts.skips.increment();
            // The number of the packet in hand may have been used to encrypt it, and must not serve another.
            nextSequence++;
        }
        awaitingKeyframe = true;
        next++;
    }

    /** Sends a packet again. A viewer can at most double its traffic so. */
    synchronized void resend(int sequence) throws IOException {
        long index = next - 1 - ((nextSequence - 1 - sequence) & 0xffff);
        Packet packet = history.get(index);
        if (!awaitingKeyframe && index >= runStart && packet != null && resendsLeft > 0) {
            resendsLeft--;
            counts.resent.increment();
            send(packet, sequence);
        }
    }

    private boolean send(Packet packet, int sequence) throws IOException {
        Integer payloadType = payloadTypes.get(packet.codec());
        if (payloadType == null) {
            throw new IOException("the viewer cannot play " + packet.codec().title());
        }
        if (!history.copy(packet, out)) {
            return false;
        }
        RtpPacket.writeHeader(out, packet.marker(), payloadType, sequence, (int) packet.ticks(), ssrc);
        srtp.protect(out);
        return socket.test(out);
    }
}
