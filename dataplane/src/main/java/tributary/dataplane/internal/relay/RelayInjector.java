package tributary.dataplane.internal.relay;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.radio.Reception;
import tributary.dataplane.internal.support.Interval;
import tributary.dataplane.internal.uplink.Injector;
import tributary.dataplane.internal.uplink.UplinkCounts.Drop;
import tributary.dataplane.internal.uplink.UplinkState;
import tributary.dataplane.internal.uplink.UplinkStation;
import tributary.protocol.internal.link.Injection;
import tributary.protocol.internal.link.Link;
import tributary.protocol.internal.link.PacketFraming;
import tributary.protocol.internal.link.RadioSurvey;

/**
 * A relay's part in the uplink, for one session: it tells the receiver how its radios hear the drone, and puts the
 * receiver's finished packets on the air as they come. It has no key and no queue.
 */
final class RelayInjector {
    static final long SURVEY_EVERY_NS = MILLISECONDS.toNanos(20);

    private static final long IDLE_SURVEY_EVERY_NS = MILLISECONDS.toNanos(100);
    private static final long ASKED_FOR_NS = 5 * RemoteRadios.ASK_EVERY_NS;
    private static final long RECENT_NS = SECONDS.toNanos(2);

    private final UplinkStation station;
    private final List<Injector> injectors;
    private final ReceiverConnection receiver;
    private final PacketFraming parts = new PacketFraming();
    private final PacketFraming.Consignee onPacket = this::inject;
    private final Interval publishing;
    private long askedNs;
    private long surveyedNs;
    private long packetsSurveyed;
    private int sent;
    private int late;
    private int refused;
    private @Nullable Injector lastUsed;
    private long usedNs;
    private long nowNs;

    RelayInjector(UplinkStation station, List<Injector> injectors, ReceiverConnection receiver, long nowNs) {
        this.station = station;
        this.injectors = injectors.subList(0, Math.min(injectors.size(), RadioSurvey.MAX_RADIOS));
        this.receiver = receiver;
        publishing = new Interval(Duration.ofMillis(250), nowNs);
        askedNs = nowNs;
        surveyedNs = nowNs - IDLE_SURVEY_EVERY_NS;
    }

    /** Takes the body of an authentic UPLINK_ON, INJECT or INJECT_PART, and says whether it was well formed. */
    boolean onMessage(Link.Type type, ByteBuffer body, long atNs) {
        nowNs = atNs;
        askedNs = atNs;
        return switch (type) {
            case INJECT -> PacketFraming.readPacket(body, onPacket);
            case INJECT_PART -> parts.readPart(body, onPacket);
            default -> true;
        };
    }

    /** Sends a survey if one is due, and returns the time until the next. */
    long poll(long atNs) {
        nowNs = atNs;
        if (nowNs - askedNs >= ASKED_FOR_NS) {
            return Long.MAX_VALUE;
        }
        long packets = 0;
        for (int rank = 0; rank < injectors.size() && station.mayTransmit(); rank++) {
            packets += injectors.get(rank).radio().reception().packets();
        }
        long untilDueNs = surveyedNs + (packets == packetsSurveyed ? IDLE_SURVEY_EVERY_NS : SURVEY_EVERY_NS) - nowNs;
        if (untilDueNs > 0) {
            return untilDueNs;
        }
        surveyedNs = nowNs;
        packetsSurveyed = packets;
        List<RadioSurvey.Radio> radios =
                station.mayTransmit() ? injectors.stream().map(this::survey).toList() : List.of();
        receiver.sendSurvey(new RadioSurvey(nowNs, sent, late, refused, radios));
        if (publishing.isDue(nowNs)) {
            station.publish(state(radios), nowNs);
        }
        return IDLE_SURVEY_EVERY_NS;
    }

    private void inject(int channelId, byte[] buffer, int offset, int length) {
        ByteBuffer body = ByteBuffer.wrap(buffer, offset, length);
        Injection order = Injection.read(body);
        if (!station.mayTransmit() || order.radio() >= injectors.size()) {
            refused++;
            station.counts().add(Drop.ADAPTER_REFUSED, 1);
        } else if (nowNs - order.deadlineNs() >= 0) {
            late++;
            station.counts().add(Drop.LATE_AT_RELAY, 1);
        } else if (injectors
                .get(order.radio())
                .inject(order.modulation(), channelId, buffer, body.position(), body.remaining(), nowNs)) {
            sent++;
            lastUsed = injectors.get(order.radio());
            usedNs = nowNs;
        } else {
            refused++;
        }
    }

    private RadioSurvey.Radio survey(Injector injector) {
        Reception reception = injector.radio().reception();
        long silenceMs = reception.packets() == 0 ? Long.MAX_VALUE : NANOSECONDS.toMillis(nowNs - reception.heardNs());
        return new RadioSurvey.Radio(
                injector.radio().name(),
                injector.isFailing(nowNs),
                (int) reception.packets(),
                reception.signalDbm(),
                (int) Math.min(silenceMs, RadioSurvey.LONGEST_SILENCE_MS));
    }

    private UplinkState state(List<RadioSurvey.Radio> radios) {
        Injector used = nowNs - usedNs < RECENT_NS ? lastUsed : null;
        return new UplinkState(
                UplinkState.Phase.FOLLOWING,
                used == null ? null : station.deviceId(),
                used == null ? null : used.radio().name(),
                radios.stream().map(this::describe).toList());
    }

    private UplinkState.Radio describe(RadioSurvey.Radio radio) {
        boolean hears = MILLISECONDS.toNanos(radio.silenceMs()) < RECENT_NS;
        return new UplinkState.Radio(
                station.deviceId(), radio.name(), hears ? radio.signalDbm() : null, radio.isFailing());
    }
}
