package tributary.media.internal.broadcast;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;

/**
 * One viewer's place in a history. The viewer sees one source whose numbers have no gaps, whatever the radio lost
 * and however often the drone rebooted, so it asks again only for what was lost on the way from the node.
 *
 * <p>It begins at the last key frame. The pictures since then are timed close together, so that the viewer decodes them
 * at once and is then live.
 */
public final class Playout {
    private static final long LONGEST_LAG_NS = TimeUnit.SECONDS.toNanos(1);
    /** A stream that has been silent for longer has no picture that a new viewer could take for live. */
    private static final long FRESH_NS = TimeUnit.SECONDS.toNanos(2);

    private static final int BACKLOG_SPEED = 32;
    /** In one turn, so that the backlog overruns neither WiFi nor the viewer's socket: 77 Mbit/s with a turn each 4 ms. */
    private static final int BACKLOG_PACKETS = 32;

    private static final int MILLISECOND = Frame.TICKS_PER_SECOND / 1000;
    private static final int RESENDS_SAVED_UP = 512;

    private final Map<String, Integer> payloadTypes;
    private final int ssrc;
    private final Wire wire;
    private final ViewerCounts counts;
    private final ByteBuffer out = ByteBuffer.allocate(PacketHistory.MAX_PACKET_BYTES + Wire.SPARE_BYTES);
    private PacketHistory history;
    private boolean playing;
    private boolean refused;
    private long next;
    private long runStart;
    private long backlogEnd;
    private long beganNs;
    private long liveTicks;
    private long shiftTicks;
    private long lastTimestamp = Long.MIN_VALUE;
    private int nextSequence;
    private int resendsLeft = RESENDS_SAVED_UP;

    public Playout(PacketHistory history, Map<String, Integer> payloadTypes, int ssrc, Wire wire, ViewerCounts counts) {
        this.history = history;
        this.payloadTypes = payloadTypes;
        this.ssrc = ssrc;
        this.wire = wire;
        this.counts = counts;
    }

    /** Begins again at the last key frame of that history. */
    public synchronized void restart(PacketHistory from) {
        stop();
        history = from;
        next = 0;
    }

    public synchronized boolean isPlaying() {
        return playing;
    }

    /** Sends what is new, as far as the wire has room. The answer is whether the viewer has caught up. */
    public synchronized boolean advance(long nowNs) throws IOException {
        if (!playing && !begin(nowNs)) {
            return true;
        }
        long end = next < backlogEnd ? Math.min(next + BACKLOG_PACKETS, history.end()) : history.end();
        for (; next < end; next++) {
            PacketHistory.Packet packet = history.copy(next, out);
            if (packet != null && !payloadTypes.containsKey(packet.encoding())) {
                stop();
                return true;
            }
            // Only a viewer that has had no room is behind; after a pause of the node's own, all is sent.
            if (packet == null || (refused && nowNs - Math.max(packet.addedNs(), beganNs) > LONGEST_LAG_NS)) {
                counts.skips.increment();
                stop();
                next++;
                return false;
            }
            refused = !send(packet, nextSequence);
            if (refused) {
                return false;
            }
            nextSequence++;
            resendsLeft = Math.min(resendsLeft + 1, RESENDS_SAVED_UP);
        }
        return next == history.end();
    }

    /** Sends a packet again. A viewer can at most double its traffic so. */
    public synchronized void resend(int sequence) throws IOException {
        long index = next - 1 - ((nextSequence - 1 - sequence) & 0xffff);
        PacketHistory.Packet packet = playing && index >= runStart && resendsLeft > 0 ? history.copy(index, out) : null;
        if (packet != null) {
            resendsLeft--;
            counts.resent.increment();
            send(packet, sequence);
        }
    }

    /** The RTP timestamp of a moment on the pictures' line of time. */
    public synchronized long timestamp(long ticks) {
        return shiftTicks + (ticks >= liveTicks ? ticks : liveTicks - (liveTicks - ticks) / BACKLOG_SPEED);
    }

    private boolean begin(long nowNs) {
        PacketHistory.Head head = history.head();
        if (head == null
                || head.key().index() < next
                || !history.holds(head.key().index())
                || !payloadTypes.containsKey(head.key().encoding())
                || nowNs - head.addedNs() > FRESH_NS) {
            return false;
        }
        playing = true;
        next = head.key().index();
        runStart = next;
        liveTicks = head.ticks();
        backlogEnd = liveTicks > head.key().ticks() ? history.end() : next;
        beganNs = nowNs;
        long first = timestamp(head.key().ticks());
        shiftTicks += first > lastTimestamp ? 0 : lastTimestamp + MILLISECOND - first;
        return true;
    }

    private void stop() {
        if (refused) {
            // The number of the packet in hand may have been used to encrypt it, and must not serve another.
            nextSequence++;
        }
        refused = false;
        playing = false;
    }

    private boolean send(PacketHistory.Packet packet, int sequence) throws IOException {
        long timestamp = timestamp(packet.ticks());
        lastTimestamp = Math.max(lastTimestamp, timestamp);
        int payloadType = Objects.requireNonNull(payloadTypes.get(packet.encoding()));
        RtpPacket.writeHeader(out, packet.marker(), payloadType, sequence, (int) timestamp, ssrc);
        return wire.send(out);
    }
}
