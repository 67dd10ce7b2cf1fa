package tributary.lab.internal.carrier;

import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.dataplane.internal.carrier.CarrierCounters;
import tributary.dataplane.internal.carrier.CarrierEndpoint;
import tributary.dataplane.internal.carrier.CarrierLoop;
import tributary.dataplane.internal.net.TunDevice;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Network;
import tributary.lab.internal.uplink.TunAir;
import tributary.protocol.internal.carrier.CarrierKey;

@Command(
        name = "lab/run carrier",
        mixinStandardHelpOptions = true,
        description = "Send video over the raw mesh carrier on stand-in radios, and over a virtual cable. Needs root.")
public final class CarrierBenchmark implements Callable<Integer> {
    private static final CarrierKey KEY = new CarrierKey("benchmark", "5a".repeat(32));
    private static final Duration WARM_UP = Duration.ofSeconds(6);

    @Option(names = "--seconds", description = "For each row. Default: ${DEFAULT-VALUE}")
    int seconds = 10;

    private record Load(double mbitPerS, int mcs, int mtu, int lossPercent) {}

    private record Station(CarrierLoop loop, TunDevice tap) implements AutoCloseable {
        static Station start(Host host, String address, Load load) throws IOException {
            TunDevice tap = host.inside().call(() -> TunDevice.open("raw0", TunDevice.Kind.TAP));
            host.inside().ip("link set dev raw0 address " + host.mac() + " mtu " + CarrierEndpoint.MTU + " up");
            host.inside().ip("address add " + address + "/24 dev raw0");
            CarrierLoop loop = host.inside()
                    .call(() -> CarrierLoop.start(host.name(), load.mtu(), load.mcs(), new CarrierCounters()));
            loop.attach(CarrierLoop.Network.MESH, tap, new CarrierEndpoint.Plan(KEY, host.mac(), OptionalInt.empty()));
            return new Station(loop, tap);
        }

        @Override
        public void close() {
            loop.close();
            tap.close();
        }
    }

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new CarrierBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Network.require();
        try (var network = new Network();
                var air = new TunAir()) {
            Host relay = network.addHost("relay");
            Host base = network.addHost("base");
            air.plugIn(relay, relay.name());
            air.plugIn(base, base.name());
            var fastest = new Load(30, 7, 2304, 0);
            overTheAir(air, relay, base, fastest, WARM_UP);
            Duration each = Duration.ofSeconds(seconds);
            System.out.printf("%-34s %7s %7s %7s %7s%n", "", "Mbit/s", "missed", "p50 ms", "p99 ms");
            print("a virtual cable", PacedStream.run(relay, base, base.address(), fastest.mbitPerS(), each));
            for (Load load : new Load[] {fastest, new Load(30, 7, 1500, 0), new Load(8, 3, 1500, 10)}) {
                print(
                        "raw, MCS " + load.mcs() + ", MTU " + load.mtu() + ", " + load.lossPercent() + " % loss",
                        overTheAir(air, relay, base, load, each));
            }
        }
        return 0;
    }

    @SuppressWarnings("try") // the stations only have to run
    private static PacedStream.Outcome overTheAir(TunAir air, Host relay, Host base, Load load, Duration duration)
            throws IOException {
        air.setPath(relay.name(), base.name(), 0, -60);
        try (var near = Station.start(base, "10.78.0.1", load);
                var far = Station.start(relay, "10.78.0.2", load)) {
            PacedStream.run(relay, base, "10.78.0.1", 1, Duration.ofMillis(300));
            air.setPath(relay.name(), base.name(), load.lossPercent() / 100.0, -60);
            return PacedStream.run(relay, base, "10.78.0.1", load.mbitPerS(), duration);
        }
    }

    private static void print(String path, PacedStream.Outcome outcome) {
        System.out.printf(
                Locale.ROOT,
                "%-34s %7.1f %6.2f%% %7.2f %7.2f%n",
                path,
                outcome.mbitPerS(),
                100.0 * outcome.missed() / outcome.sent(),
                outcome.p50Ms(),
                outcome.p99Ms());
    }
}
