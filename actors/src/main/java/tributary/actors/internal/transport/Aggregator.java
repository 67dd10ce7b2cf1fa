package tributary.actors.internal.transport;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.combine.Combiner;
import tributary.actors.internal.combine.Drops;
import tributary.actors.internal.net.Input;
import tributary.actors.internal.net.Pump;
import tributary.actors.internal.net.Sender;
import tributary.actors.internal.net.Socket;
import tributary.actors.internal.net.UdpInput;
import tributary.actors.internal.radio.Radio;
import tributary.actors.internal.radio.StockDatagrams;
import tributary.actors.internal.relay.ReceiverEnd;
import tributary.actors.internal.transport.CombineReport.SourceKind;
import tributary.protocol.internal.link.Link;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.GroundKey;

/** The actor that combines a node's radios and relays into its outputs, on a thread of its own. */
public final class Aggregator {
    public sealed interface Command {}

    /** Replaces the set of relays that are accepted. */
    public record SetRelays(List<RelayGrant> relays) implements Command {}

    public record SetKey(Optional<GroundKey> key) implements Command {}

    public record SetMaxHold(Duration maxHold) implements Command {}

    private enum Turn implements Command {
        NEXT
    }

    /**
     * What to combine, and where to.
     *
     * @param relayPort where relays and stock forwarders send; empty for a node that has none
     */
    public record Plan(
            Listening listening,
            Optional<GroundKey> key,
            Duration maxHold,
            OptionalInt relayPort,
            Set<InetAddress> stockForwarders,
            Map<Integer, PayloadSink> sinksByRadioPort,
            Duration reportEvery) {}

    /** What only {@code wfb_rx}'s flags set. {@code onSession} is called on the aggregator's thread. */
    public record Extras(long lowestEpoch, int receiveBufferBytes, Consumer<Announcement> onSession) {
        static final Extras NONE = new Extras(0, Socket.RECEIVE_BUFFER_BYTES, announcement -> {});
    }

    private static final long BUSY_TICK_NS = MILLISECONDS.toNanos(1);

    private final long startedNs = System.nanoTime();
    private final Drops drops = new Drops();
    private final Streams streams;
    private final ReceiverEnd relays;
    private final StockDatagrams stockForwarders;
    private final List<Radio> radios;
    private final Every reporting;
    private final Consumer<CombineReport> onReport;
    private final Pump pump;
    private final @Nullable MeshSocket mesh;

    private Aggregator(Plan plan, Extras extras, Consumer<CombineReport> onReport) throws IOException {
        this.onReport = onReport;
        reporting = new Every(plan.reportEvery(), startedNs);
        streams = new Streams(plan.listening().channelIds().stream()
                .map(id -> combiner(id, plan, extras))
                .toList());
        relays = new ReceiverEnd(streams.combiners(), new SecureRandom(), drops);
        stockForwarders =
                new StockDatagrams(SourceKind.STOCK_FORWARDER, "", plan.stockForwarders()::contains, streams, drops);
        radios = Radio.openAll(plan.listening(), extras.receiveBufferBytes(), streams, drops);
        List<Input> inputs = new ArrayList<>(radios);
        mesh = plan.relayPort().isEmpty() ? null : listenToRelays(plan, extras, inputs);
        pump = new Pump(inputs, this::afterBatch);
    }

    /** Opens the sockets, which close when the actor stops. {@code onReport} runs on its thread, and must not block. */
    public static Behavior<Command> open(Plan plan, Consumer<CombineReport> onReport) throws IOException {
        return open(plan, Extras.NONE, onReport);
    }

    public static Behavior<Command> open(Plan plan, Extras extras, Consumer<CombineReport> onReport)
            throws IOException {
        Rehearsal.runOnce();
        Aggregator aggregator = new Aggregator(plan, extras, onReport);
        return Pumping.behavior(Command.class, Turn.NEXT, aggregator.pump, aggregator::onCommand);
    }

    public static Props props() {
        return Pumping.props();
    }

    private static Combiner combiner(int channelId, Plan plan, Extras extras) {
        PayloadSink sink =
                plan.sinksByRadioPort().getOrDefault(ChannelId.radioPort(channelId), (buffer, offset, length) -> {});
        Combiner.Setup setup = new Combiner.Setup(channelId, extras.lowestEpoch(), sink, extras.onSession());
        return new Combiner(setup, plan.key(), plan.maxHold(), System.nanoTime());
    }

    private MeshSocket listenToRelays(Plan plan, Extras extras, List<Input> inputs) throws IOException {
        try {
            Socket socket = Socket.udp(plan.listening().bind(), plan.relayPort().getAsInt());
            // Orders to relays that have gone wait on their neighbour entries, and must not fill the buffer.
            socket.withReceiveBuffer(extras.receiveBufferBytes()).withSendBuffer(UdpSink.SEND_BUFFER_BYTES);
            inputs.add(new UdpInput(socket, this::onMeshDatagram));
            return new MeshSocket(socket, drops);
        } catch (IOException e) {
            inputs.forEach(Input::close);
            throw e;
        }
    }

    private void onCommand(Command command) {
        if (command instanceof SetRelays set) {
            relays.setRelays(set.relays());
        } else if (command instanceof SetKey set) {
            streams.combiners().forEach(combiner -> combiner.setKey(set.key(), System.nanoTime()));
        } else if (command instanceof SetMaxHold set) {
            streams.combiners().forEach(combiner -> combiner.setMaxHold(set.maxHold()));
        }
    }

    private void onMeshDatagram(ByteBuffer datagram, Sender sender, long nowNs) {
        if (mesh != null && Link.isLink(datagram)) {
            relays.onDatagram(datagram, mesh.addressOf(sender), nowNs);
        } else {
            stockForwarders.onDatagram(datagram, sender, nowNs);
        }
    }

    private long afterBatch(long nowNs) {
        boolean isBusy = streams.poll(nowNs);
        if (mesh != null) {
            relays.poll(nowNs);
            isBusy |= mesh.flush();
        }
        if (reporting.isDue(nowNs)) {
            List<RadioReport> radioReports =
                    radios.stream().map(radio -> radio.report(nowNs)).toList();
            long uptimeMs = NANOSECONDS.toMillis(nowNs - startedNs);
            onReport.accept(new CombineReport(
                    streams.report(radioReports, nowNs),
                    radioReports,
                    relays.report(nowNs),
                    drops.snapshot(),
                    uptimeMs));
        }
        return isBusy ? BUSY_TICK_NS : reporting.remainingNs(nowNs);
    }
}
