package tributary.device.internal.scan;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tributary.protocol.radiotap.Radiotap;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.GroundKey;
import tributary.protocol.wfb.Packets;

/** The drones that are heard on one channel, by link id. */
final class AirSurvey {
    private static final int MOST_LINKS = 16;
    private static final int MOST_ANNOUNCEMENTS = 32;
    /** WFB-ng's ground stations send on the ports from here up. */
    private static final int FIRST_UPLINK_PORT = 128;

    /** What was heard of one link id. */
    static final class Link {
        /** Hashes. A transmitter repeats the same bytes, so they tell one drone from another with no key. */
        final Set<Integer> announcements = new HashSet<>();

        int frames;
        boolean keyOpens;

        @Nullable
        Integer signalDbm;
    }

    private final Optional<GroundKey> key;
    private final AirFrame air = new AirFrame();
    private final Radiotap radiotap = new Radiotap();
    private final Map<Integer, Link> links = new TreeMap<>();

    AirSurvey(Optional<GroundKey> key) {
        this.key = key;
    }

    Map<Integer, Link> links() {
        return links;
    }

    void heard(byte[] frame, int length) {
        if (air.read(frame, length) != AirFrame.Kind.WFB || ChannelId.radioPort(air.channelId()) >= FIRST_UPLINK_PORT) {
            return;
        }
        int linkId = ChannelId.linkId(air.channelId());
        if (links.size() >= MOST_LINKS && !links.containsKey(linkId)) {
            return;
        }
        Link link = links.computeIfAbsent(linkId, id -> new Link());
        link.frames++;
        radiotap.read(frame, length);
        for (int slot = 0; slot < radiotap.antennaCount(); slot++) {
            int dbm = radiotap.signalDbm(slot);
            link.signalDbm = link.signalDbm == null ? dbm : Math.max(link.signalDbm, dbm);
        }
        if (Packets.isAnnouncement(frame, air.packetOffset(), air.packetLength())
                && link.announcements.size() < MOST_ANNOUNCEMENTS
                && link.announcements.add(ByteBuffer.wrap(frame, air.packetOffset(), air.packetLength())
                        .hashCode())) {
            link.keyOpens |= key.flatMap(own -> Announcement.open(own, frame, air.packetOffset(), air.packetLength()))
                    .isPresent();
        }
    }
}
