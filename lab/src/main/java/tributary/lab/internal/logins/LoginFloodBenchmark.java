package tributary.lab.internal.logins;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.lab.internal.viewers.DelayProbe.Delays;
import tributary.lab.internal.viewers.LoopbackNode;

@Command(
        name = "lab/run logins",
        mixinStandardHelpOptions = true,
        description = "What a flood of wrong passwords does to a node's video and to its admin.")
public final class LoginFloodBenchmark implements Callable<Integer> {
    private static final Map<String, String> ADMIN =
            Map.of("name", "admin", "password", "correct horse", "role", "admin");
    private static final Duration SETTLE = Duration.ofSeconds(2);

    @Option(names = "--rate", description = "Guesses a second. Default: ${DEFAULT-VALUE}")
    int rate = 200;

    @Option(names = "--addresses", description = "That the guesses come from. Default: ${DEFAULT-VALUE}")
    int addresses = 1000;

    @Option(names = "--mbps", description = "The video's bit rate. Default: ${DEFAULT-VALUE}")
    int mbps = 20;

    @Option(names = "--seconds", description = "Of each measurement. Default: ${DEFAULT-VALUE}")
    int seconds = 15;

    private final Map<Integer, Integer> answers = new ConcurrentSkipListMap<>();
    private boolean adminGotIn = true;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new LoginFloodBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (LoopbackNode node = new LoopbackNode(mbps, "")) {
            if (post(node, "/users") != 201 || post(node, "/auth/login") != 200) {
                throw new IOException("cannot make the admin");
            }
            Duration length = Duration.ofSeconds(seconds);
            node.probe().measure(length);
            System.out.println("               payloads  lost  p50 ms  p99 ms  p99.9 ms  admin's login");
            int lost = print("quiet", node.probe().measure(length), "");
            // The first flood also makes the JVM compile the HTTP code.
            lost += flood("first flood", node, length);
            lost += flood("second flood", node, length);
            System.out.println("answers by status (0 is none): " + answers);
            return lost == 0 && adminGotIn && answers.containsKey(401) ? 0 : 1;
        }
    }

    private int flood(String title, LoopbackNode node, Duration length) throws IOException, InterruptedException {
        node.probe().measure(SETTLE);
        try (var unused = new LoginFlood(
                node.address(), "admin", rate, addresses, status -> answers.merge(status, 1, Integer::sum))) {
            Delays delays = node.probe().measure(length);
            long startNs = System.nanoTime();
            int status = post(node, "/auth/login");
            adminGotIn &= status == 200;
            return print(
                    title,
                    delays,
                    status + " in "
                            + Duration.ofNanos(System.nanoTime() - startNs).toMillis() + " ms");
        }
    }

    private static int post(LoopbackNode node, String path) throws IOException {
        return LoginFlood.post(InetAddress.getLoopbackAddress(), node.address(), path, ADMIN);
    }

    private static int print(String title, Delays delays, String admin) {
        System.out.printf(
                "%-13s  %8d  %4d  %6.2f  %6.2f  %8.2f  %s%n",
                title,
                delays.sent(),
                delays.lost(),
                delays.percentileMs(50),
                delays.percentileMs(99),
                delays.percentileMs(99.9),
                admin);
        return delays.lost();
    }
}
