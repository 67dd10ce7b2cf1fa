package tributary.node.internal.rx;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import tributary.actors.internal.combine.Drops;
import tributary.actors.internal.net.Outbox;
import tributary.actors.internal.net.Pump;
import tributary.actors.internal.radio.Radio;
import tributary.actors.internal.relay.StockForwarding;

/** Forwards until the process is ended. There is nothing to command, so it needs no actor. */
final class ForwardRun {
    private static final Duration LOOK_AT_RADIOS_EVERY = Duration.ofMillis(500);

    private ForwardRun() {}

    static int run(RxOptions options) throws IOException {
        StockForwarding forwarding = new StockForwarding(options.openOutput(Outbox::shedding), System.nanoTime());
        List<Radio> radios = Radio.openAll(options.listening(), options.receiveBufferBytes(), forwarding, new Drops());
        Complaints complaints = new Complaints(System.err);
        try (Pump pump = new Pump(radios, forwarding::poll)) {
            while (true) {
                radios.forEach(radio -> complaints.about(radio.report(System.nanoTime())));
                pump.runFor(LOOK_AT_RADIOS_EVERY.toNanos());
            }
        }
    }
}
