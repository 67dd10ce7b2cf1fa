package tributary.dataplane.internal.relay;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.combine.AntennaStatistics;
import tributary.dataplane.internal.report.Drops;
import tributary.fec.Position;
import tributary.protocol.internal.link.Order;
import tributary.protocol.internal.link.PacketFraming;
import tributary.protocol.wfb.Packets;

/** One stream on a relay: what it heard lately, and which of that to send, to list, or to give when asked. */
final class RelayedStream {
    static final Order EVERYTHING = new Order(Order.EVERYTHING, 10);

    /** For a stream that the receiver does not combine. */
    static final Order UNWANTED = new Order(Order.STANDBY, 255);

    /** Bounds what requests can draw from a relay. */
    private static final int MAX_SENDINGS = 8;

    private static final long MAX_AGE_NS = SECONDS.toNanos(1);

    /** Each fragment is in this many lists, since the mesh loses some. */
    private static final int LISTINGS = 3;

    /** Adapters hear an announcement together, and the drone repeats a new one in a burst. */
    private static final long ANNOUNCEMENT_COPIES_NS = MILLISECONDS.toNanos(200);

    /** An announcement cannot be asked for, so a new one is sent again. */
    private static final int ANNOUNCEMENT_REPEATS = 2;

    /** A relay that has lost the drone says so, so that no gap waits for it. */
    private static final int EMPTY_LISTS = 2;

    private static final int OPEN_BLOCKS = 8;

    final int channelId;
    final AntennaStatistics antennas = new AntennaStatistics();
    long seen;
    long forwarded;
    long bytesIfAll;

    private final Drops drops;
    private final RetransmitBuffer memory = new RetransmitBuffer();
    private final long[] openBlocks = new long[OPEN_BLOCKS];
    private final int[] pushedOfBlock = new int[OPEN_BLOCKS];

    /** Where the memory ended when each of the last lists was sent, oldest first. */
    private final long[] listedUpTo = new long[LISTINGS];

    private Order order = EVERYTHING;
    private long listedNs;
    private byte[] announcement = {};
    private long announcedNs;
    private int announcementsOwed;
    private int emptyListsOwed;

    RelayedStream(int channelId, Drops drops, long nowNs) {
        this.channelId = channelId;
        this.drops = drops;
        this.listedNs = nowNs;
    }

    Order order() {
        return order;
    }

    void obey(Order newOrder) {
        order = newOrder;
    }

    void onPacket(@Nullable ReceiverConnection uplink, byte[] buffer, int offset, int length, long nowNs) {
        if (Packets.isData(buffer, offset, length)) {
            onData(uplink, memory.add(buffer, offset, length, nowNs));
        } else if (Packets.isAnnouncement(buffer, offset, length)) {
            onAnnouncement(uplink, buffer, offset, length, nowNs);
        } else {
            drops.count(Drops.Reason.MALFORMED);
        }
    }

    /** Gives a receiver that has just answered the key and, the first time, what was heard while waiting for it. */
    void greet(ReceiverConnection uplink, boolean isFirstSession, long nowNs) {
        announce(uplink);
        for (long number = memory.first(); isFirstSession && number < memory.end(); number++) {
            if (nowNs - memory.heardNs(number) < MAX_AGE_NS) {
                send(uplink, number);
            }
        }
    }

    void answer(ReceiverConnection uplink, long position, long nowNs) {
        for (long number = memory.find(position);
                number != RetransmitBuffer.NONE;
                number = memory.findEarlier(number)) {
            if (memory.timesSent(number) < MAX_SENDINGS && nowNs - memory.heardNs(number) < MAX_AGE_NS) {
                send(uplink, number);
            }
        }
    }

    /** Lists what it heard, if that is due, and returns the time until the next list. */
    long list(ReceiverConnection uplink, long nowNs) {
        boolean hasNews = listedUpTo[0] < memory.end();
        if (!hasNews && announcementsOwed == 0 && emptyListsOwed == 0) {
            return Long.MAX_VALUE;
        }
        long everyNs = MILLISECONDS.toNanos(order.reportMs());
        if (nowNs - listedNs < everyNs) {
            return listedNs + everyNs - nowNs;
        }
        listedNs = nowNs;
        if (announcementsOwed > 0) {
            announcementsOwed--;
            announce(uplink);
        }
        if (hasNews) {
            sendList(uplink, nowNs);
        } else if (emptyListsOwed > 0) {
            emptyListsOwed--;
            uplink.heard.sendNothing(channelId);
        }
        return everyNs;
    }

    private void sendList(ReceiverConnection uplink, long nowNs) {
        for (long number = Math.max(listedUpTo[0], memory.first()); number < memory.end(); number++) {
            if (nowNs - memory.heardNs(number) < MAX_AGE_NS) {
                uplink.heard.add(channelId, memory.position(number));
            }
        }
        uplink.heard.send();
        System.arraycopy(listedUpTo, 1, listedUpTo, 0, LISTINGS - 1);
        listedUpTo[LISTINGS - 1] = memory.end();
        emptyListsOwed = EMPTY_LISTS;
    }

    private void onData(@Nullable ReceiverConnection uplink, long number) {
        if (number == RetransmitBuffer.NONE) {
            drops.count(Drops.Reason.COPY);
            return;
        }
        seen++;
        bytesIfAll += memory.length(number) + PacketFraming.OVERHEAD_BYTES;
        long block = Position.block(memory.position(number));
        int slot = (int) (block % OPEN_BLOCKS);
        pushedOfBlock[slot] = openBlocks[slot] == block ? pushedOfBlock[slot] : 0;
        openBlocks[slot] = block;
        // Data below the quota always goes, so that forged frames cannot use a block's share up.
        boolean isDue =
                pushedOfBlock[slot]++ < order.quota() || Position.index(memory.position(number)) < order.quota();
        if (uplink != null && isDue) {
            send(uplink, number);
        }
    }

    private void onAnnouncement(
            @Nullable ReceiverConnection uplink, byte[] buffer, int offset, int length, long nowNs) {
        boolean isRepeat = Arrays.equals(announcement, 0, announcement.length, buffer, offset, offset + length);
        if (isRepeat && nowNs - announcedNs < ANNOUNCEMENT_COPIES_NS) {
            drops.count(Drops.Reason.COPY);
            return;
        }
        if (!isRepeat) {
            announcement = Arrays.copyOfRange(buffer, offset, offset + length);
            announcementsOwed = ANNOUNCEMENT_REPEATS;
            // Block numbers start over with a new key.
            Arrays.fill(pushedOfBlock, 0);
        }
        announcedNs = nowNs;
        bytesIfAll += length + PacketFraming.OVERHEAD_BYTES;
        if (uplink != null) {
            announce(uplink);
        }
    }

    private void announce(ReceiverConnection uplink) {
        if (announcement.length > 0) {
            uplink.sendPacket(channelId, announcement, announcement.length);
        }
    }

    private void send(ReceiverConnection uplink, long number) {
        forwarded += memory.timesSent(number) == 0 ? 1 : 0;
        memory.countSending(number);
        uplink.sendPacket(channelId, memory.packet(number), memory.length(number));
    }
}
