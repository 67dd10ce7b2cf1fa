package tributary.node.internal.station;

import static tributary.node.internal.api.Endpoint.API;

import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.link.LinkSettings;
import tributary.actors.internal.link.Tuning;
import tributary.actors.internal.station.LocalStation;
import tributary.config.internal.ChannelWidth;
import tributary.config.internal.Channels;
import tributary.config.internal.Role;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.relay.Forwarding;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.ForwardReport;
import tributary.dataplane.internal.support.Refusal;
import tributary.device.internal.wifi.HostSettings;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;
import tributary.protocol.wfb.GroundKey;
import tributary.protocol.wfb.LinkKeys;

/** The drone's link: its figures on a receiver and on a relay, and the settings that change in flight. */
record LinkRoutes(LocalStation station, LinkSettings tuner) {
    private static final String WFB = API + "/wfb/";

    /** {@code report} is null for the first moment of a role. */
    record Forwarded(
            boolean up,
            @Nullable String receiverIp,
            int receiverPort,
            long fragmentsSeen,
            long fragmentsForwarded,
            @Nullable ForwardReport report) {}

    record Combined(
            long fragmentsAfterDedup,
            long fecRepaired,
            long outputKbps,
            boolean up,
            @Nullable CombineReport report) {}

    /** {@code lastSeenMs} is the time since its last datagram. */
    record Relay(
            String deviceId,
            @Nullable String mac,
            long fragments,
            long lastSeenMs,
            String address,
            CombineReport.RelayState state,
            long meshBytes,
            long bytesIfAll) {}

    record Relays(List<Relay> relays) {}

    record ReceiverFigures(
            long fragmentsAfterDedup, long fecRepaired, long outputKbps, boolean up, List<Relay> relays) {}

    /** {@code driverTxPower} unsets the transmit power. */
    record Retuning(
            Optional<Integer> channel,
            Optional<Integer> maxHoldMs,
            Optional<Forwarding> forwarding,
            Optional<Integer> linkId,
            Optional<String> width,
            Optional<Double> txPowerDbm,
            Optional<Boolean> driverTxPower) {
        Retuning {
            channel = channel.map(Channels::check);
            linkId.ifPresent(StationSettings::checkLinkId);
            width = width.map(text -> ChannelWidth.parse(text).toString());
            txPowerDbm.ifPresent(dbm -> HostSettings.parsePower(dbm.toString()));
            long longest = StationSettings.LONGEST_HOLD.toMillis();
            if (maxHoldMs.filter(ms -> ms < 0 || ms > longest).isPresent()) {
                throw new IllegalArgumentException("max_hold_ms must be from 0 to " + longest);
            }
        }
    }

    record NewKey(Optional<String> keyBase64, Optional<String> password) {
        NewKey {
            if (keyBase64.isPresent() == password.isPresent() || password.equals(Optional.of(""))) {
                throw new IllegalArgumentException("give either key_base64 or a password");
            }
        }
    }

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(WFB + "relay/status", Access.VIEWER, "What this relay forwards", call -> forwarded())
                        .returns(Forwarded.class),
                Endpoint.get(
                                WFB + "receiver/relays",
                                Access.VIEWER,
                                "The paired relays that have been heard",
                                call -> relays())
                        .returns(Relays.class),
                Endpoint.get(
                                WFB + "receiver/combined",
                                Access.VIEWER,
                                "The combined stream's figures",
                                call -> combined())
                        .returns(Combined.class),
                Endpoint.get(
                                WFB + "config",
                                Access.VIEWER,
                                "The drone's channel and link id, the hold time and more",
                                call -> station.tuning())
                        .returns(Tuning.class),
                Endpoint.put(WFB + "config", Access.ADMIN, "Change any of them at once", this::retune)
                        .accepts(Retuning.class)
                        .returns(Tuning.class),
                Endpoint.put(WFB + "key", Access.ADMIN, "Set the drone's gs.key, or its password", this::setKey)
                        .accepts(NewKey.class)
                        .returns(Tuning.class));
    }

    /** Empty unless this node is a receiver. */
    Optional<ReceiverFigures> receiverFigures() {
        if (station.role().role() != Role.RECEIVER) {
            return Optional.empty();
        }
        Combined video = video();
        return Optional.of(new ReceiverFigures(
                video.fragmentsAfterDedup(), video.fecRepaired(), video.outputKbps(), video.up(), heardRelays()));
    }

    private Forwarded forwarded() {
        station.require(Role.RELAY);
        return station.relay()
                .map(relay -> new Forwarded(
                        relay.report().up(),
                        relay.receiverIp(),
                        relay.receiverPort(),
                        relay.report().fragmentsSeen(),
                        relay.report().fragmentsForwarded(),
                        relay.report()))
                .orElse(new Forwarded(false, null, 0, 0, 0, null));
    }

    private Relays relays() {
        station.require(Role.RECEIVER);
        return new Relays(heardRelays());
    }

    /** The report may be half a second old, and a revoked relay must be gone at once. */
    private List<Relay> heardRelays() {
        List<String> paired = station.paired();
        return station.combined().stream()
                .flatMap(report -> report.relays().stream())
                .filter(relay -> relay.lastSeenMs() >= 0 && paired.contains(relay.deviceId()))
                .map(relay -> new Relay(
                        relay.deviceId(),
                        station.macOf(relay.deviceId()).orElse(null),
                        relay.fragments(),
                        relay.lastSeenMs(),
                        relay.address(),
                        relay.state(),
                        relay.meshBytes(),
                        relay.bytesIfAll()))
                .toList();
    }

    private Combined combined() {
        if (station.role().role() == Role.RELAY) {
            station.require(Role.RECEIVER);
        }
        return video();
    }

    private Combined video() {
        Optional<CombineReport> report = station.combined();
        return report.flatMap(whole -> whole.streams().stream().findFirst())
                .map(video -> new Combined(
                        video.fragmentsAfterDedup(),
                        video.fecRepaired(),
                        video.outputKbps(),
                        video.up(),
                        report.orElse(null)))
                .orElse(new Combined(0, 0, 0, false, null));
    }

    private Tuning retune(Call call) throws IOException {
        Retuning change = call.body(Retuning.class);
        Tuning now = station.tuning();
        Map<String, Object> values = new HashMap<>();
        change.channel().ifPresent(channel -> values.put("drone-channel", channel));
        change.linkId().ifPresent(id -> values.put("link-id", id));
        change.width().ifPresent(width -> values.put("channel-width", width));
        boolean moving = change.channel().orElse(now.channel()) != now.channel()
                || change.linkId().orElse(now.linkId()) != now.linkId()
                || !change.width().orElse(now.width()).equals(now.width());
        if (moving && station.role().role() == Role.RELAY) {
            throw new Refusal(
                    Refusal.Code.WRONG_ROLE,
                    "a relay follows its receiver's channel, width and link id; change them there");
        }
        change.txPowerDbm().ifPresent(dbm -> values.put("tx-power", dbm));
        if (change.driverTxPower().orElse(false)) {
            values.put("tx-power", ConfigValueFactory.fromAnyRef(null));
        }
        change.maxHoldMs().ifPresent(ms -> values.put("max-hold", ms + "ms"));
        change.forwarding().ifPresent(mode -> values.put("forwarding", mode.name()));
        tuner.change(values);
        return station.tuning();
    }

    private Tuning setKey(Call call) throws IOException {
        NewKey given = call.body(NewKey.class);
        tuner.setKey(given.keyBase64()
                .map(LinkRoutes::decodeKey)
                .orElseGet(() ->
                        LinkKeys.fromPassword(given.password().orElseThrow()).ground()));
        return station.tuning();
    }

    private static GroundKey decodeKey(String base64) {
        try {
            return GroundKey.of(Base64.getDecoder().decode(base64.replaceAll("\\s", "")));
        } catch (IllegalArgumentException e) {
            throw ApiException.badRequest("key_base64 must be the 64 bytes of a gs.key, in base 64");
        }
    }
}
