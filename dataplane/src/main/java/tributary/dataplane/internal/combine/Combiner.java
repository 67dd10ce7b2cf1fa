package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.Drops;
import tributary.dataplane.internal.report.Drops.Reason;
import tributary.protocol.internal.link.HeardList;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.GroundKey;
import tributary.protocol.wfb.Packets;

/**
 * Combines one stream: packets from any number of origins in, each payload out once and in order. It serves one thread
 * and reads no clock. Call {@link #poll} after each batch of packets, and every millisecond while {@link #isBusy}.
 */
public final class Combiner {
    /** By then even a slow source has had its say about a block. */
    private static final long TALLY_AFTER_NS = MILLISECONDS.toNanos(400);

    private static final long TALLY_LAST_AFTER_NS = SECONDS.toNanos(2);

    /** What stays the same for a combiner's life. {@code onSession} hears of each key that takes over the output. */
    public record Setup(int channelId, long lowestEpoch, PayloadSink sink, Consumer<Announcement> onSession) {}

    private final Setup setup;
    private final Drops drops = new Drops();
    private final Sources sources = new Sources();
    private final GapHoldPolicy patience;
    private final PayloadEmitter outlet;
    private final KeyRotation succession;
    private final FragmentFilter intake;
    private final RelayScheduler dispatch;
    private final Diagnosis diagnosis;
    private final StreamReporter reporter;
    private @Nullable GroundKey key;

    public Combiner(Setup setup, Optional<GroundKey> key, Duration maxHold, long nowNs) {
        this.setup = setup;
        this.key = key.orElse(null);
        SourceStatistics tally = new SourceStatistics(sources);
        patience = new GapHoldPolicy(sources, maxHold.toNanos());
        outlet = new PayloadEmitter(setup.sink(), drops);
        succession = new KeyRotation(patience, outlet, tally, setup.lowestEpoch(), setup.onSession());
        intake = new FragmentFilter(sources, succession, patience, drops);
        dispatch = new RelayScheduler(setup.channelId(), sources, succession, patience, intake, outlet, nowNs);
        diagnosis = new Diagnosis(setup.channelId());
        reporter = new StreamReporter(setup.channelId(), sources, succession, intake, outlet, tally, drops, nowNs);
    }

    public int channelId() {
        return setup.channelId();
    }

    public void setMaxHold(Duration maxHold) {
        patience.setMaxHoldNs(maxHold.toNanos());
    }

    /** Changes the drone's key. What the old one announced ends here. */
    public void setKey(Optional<GroundKey> newKey, long nowNs) {
        if (!Objects.equals(key, newKey.orElse(null))) {
            key = newKey.orElse(null);
            succession.end(setup.lowestEpoch(), nowNs);
            intake.forgetKeys();
            diagnosis.clear();
        }
    }

    /** Takes any bytes that claim to be a WFB-ng packet of this stream. */
    public void onPacket(
            Origin origin, @Nullable ForwardHeader heard, byte[] buffer, int offset, int length, long nowNs) {
        reporter.packetsIn++;
        reporter.bytesIn += length;
        Source source = null;
        if (Packets.isData(buffer, offset, length)) {
            source = intake.onData(origin, buffer, offset, length, nowNs);
            if (source == null) {
                diagnosis.note(Reason.UNDECRYPTABLE, nowNs);
            }
        } else if (Packets.isAnnouncement(buffer, offset, length)) {
            source = onAnnouncement(origin, buffer, offset, length, nowNs);
        } else {
            drops.count(Reason.MALFORMED);
        }
        if (source != null && heard != null) {
            source.antennas.add(heard);
        }
    }

    /** Takes a stock forwarder's word for how it heard a copy that it did not send. */
    public void onCopyHeard(Origin origin, ForwardHeader heard) {
        Source source = sources.find(origin);
        if (source != null) {
            reporter.packetsIn++;
            drops.count(Reason.COPY);
            source.antennas.add(heard);
        }
    }

    public void addRelay(RelayOrigin relay, long nowNs) {
        sources.admit(relay, nowNs);
        dispatch.onRelayAdded();
    }

    public void removeRelay(RelayOrigin relay) {
        sources.remove(relay);
        intake.forget(relay);
    }

    /** Takes a relay's list of what it heard, and says whether it was well formed. */
    public boolean onHeard(RelayOrigin relay, ByteBuffer list, long nowNs) {
        Source source = sources.admit(relay, nowNs);
        source.saysItIsDeaf = !list.hasRemaining();
        if (source.saysItIsDeaf) {
            return true;
        }
        dispatch.beginList(source, nowNs);
        boolean wellFormed = HeardList.read(list, dispatch);
        dispatch.endList();
        return wellFormed;
    }

    public void onSignal(RelayOrigin relay, CombineReport.Antenna signal, long nowNs) {
        sources.admit(relay, nowNs).antennas.add(signal);
    }

    /** Notes that a relay listens to a stream that no combiner here does. */
    public void onOtherChannel(int channelId, long nowNs) {
        diagnosis.noteOtherChannel(channelId, nowNs);
    }

    /** Lets out all that need not wait, and asks relays for what is lacking. */
    public void poll(long nowNs) {
        succession.drain(nowNs);
        outlet.flush();
        dispatch.poll(nowNs);
        for (int rank = 0; rank < succession.openCount(); rank++) {
            succession.open(rank).ledger.closeSettled(nowNs - TALLY_AFTER_NS, nowNs - TALLY_LAST_AFTER_NS);
        }
    }

    /** Whether something is waiting for time to pass. */
    public boolean isBusy() {
        return succession.isHolding() || dispatch.isFetching();
    }

    /** Lets out all that is held, because nothing more will come. */
    public void finish(long nowNs) {
        succession.flush(nowNs);
        outlet.flush();
    }

    /** The figures; {@code heardByRadios} are other streams on the air, which may explain a silence. */
    public CombineReport.Stream report(Collection<Integer> heardByRadios, long nowNs) {
        sources.forgetTheLongSilent();
        return reporter.report(() -> diagnosis.explain(key, heardByRadios, nowNs), nowNs);
    }

    private @Nullable Source onAnnouncement(Origin origin, byte[] buffer, int offset, int length, long nowNs) {
        Announcement announcement = key == null
                ? null
                : Announcement.open(key, buffer, offset, length).orElse(null);
        if (announcement == null) {
            drops.count(Reason.WRONG_KEY);
            diagnosis.note(Reason.WRONG_KEY, nowNs);
            return null;
        }
        Reason refusal = refusalOf(announcement);
        if (refusal != null) {
            drops.count(refusal);
            diagnosis.noteRefused(refusal, announcement, nowNs);
            return null;
        }
        reporter.announcements++;
        diagnosis.clear();
        Source source = sources.admit(origin, nowNs);
        sources.hear(source, nowNs);
        StreamKey fresh = intake.keys().announce(announcement);
        if (fresh != null) {
            intake.retryStash(fresh, nowNs);
        }
        return source;
    }

    private @Nullable Reason refusalOf(Announcement announcement) {
        if (announcement.channelId() != setup.channelId()) {
            return Reason.OTHER_CHANNEL;
        }
        if (!announcement.hasUsableCode()) {
            return Reason.UNUSABLE_FEC;
        }
        return succession.allowsEpoch(announcement) ? null : Reason.OLD_EPOCH;
    }
}
