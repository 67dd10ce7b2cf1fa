package tributary.lab.internal.viewers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.lab.internal.viewers.DelayProbe.Delays;

@Command(
        name = "lab/run viewers",
        mixinStandardHelpOptions = true,
        description = "How much WHEP or RTSP viewers, one of them stalled, delay a node's UDP output.")
public final class ViewersBenchmark implements Callable<Integer> {
    private static final double ALLOWED_RISE_MS = 2;
    /** Long enough for each viewer to meet a keyframe. */
    private static final Duration SETTLE = Duration.ofSeconds(2);

    @Option(names = "--viewers", description = "Default: ${DEFAULT-VALUE}")
    int viewers = 10;

    @Option(names = "--mbps", description = "The video's bit rate. Default: ${DEFAULT-VALUE}")
    int mbps = 8;

    @Option(names = "--seconds", description = "Of each measurement. Default: ${DEFAULT-VALUE}")
    int seconds = 10;

    @Option(names = "--rounds", description = "Of measuring without and then with viewers. Default: ${DEFAULT-VALUE}")
    int rounds = 3;

    @Option(names = "--rtsp", description = "The viewers are RTSP players over TCP.")
    boolean rtsp;

    @Option(
            names = "--convert",
            description = "The video is H.265 at 720p, and one more viewer has it converted. Needs ffmpeg.")
    boolean convert;

    @Option(names = "--warm-up", description = "In seconds. Default: ${DEFAULT-VALUE}")
    int warmUp = 15;

    private long convertedPackets;
    private long fewestPackets = Long.MAX_VALUE;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new ViewersBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (LoopbackNode node = new LoopbackNode(mbps, "whep.max-viewers = " + (viewers + 1))) {
            if (convert) {
                node.probe().film(ProbeVideo.h265(mbps));
            }
            node.probe().measure(SETTLE);
            return compare(node.probe(), node.uri(8889, "/ados/whep"), node.address());
        }
    }

    private int compare(DelayProbe probe, URI whep, InetAddress local) throws IOException, InterruptedException {
        withViewers(probe, whep, local, Duration.ofSeconds(warmUp));
        fewestPackets = Long.MAX_VALUE;
        Duration length = Duration.ofSeconds(seconds);
        Delays alone = new Delays(new long[0], 0);
        Delays watched = alone;
        for (int round = 0; round < rounds; round++) {
            probe.measure(SETTLE);
            alone = alone.plus(probe.measure(length));
            watched = watched.plus(withViewers(probe, whep, local, length));
        }
        System.out.println("viewers  payloads  lost  p50 ms  p99 ms  p99.9 ms");
        print(0, alone);
        print(viewers, watched);
        double rise = watched.percentileMs(99) - alone.percentileMs(99);
        int payloadsPerRound = watched.sent() / rounds;
        System.out.printf("p99 rises by %.2f ms (allowed: %.0f)%n", rise, ALLOWED_RISE_MS);
        System.out.printf(
                "the worst-served reading viewer got %d packets for %d payloads%n", fewestPackets, payloadsPerRound);
        if (convert) {
            System.out.printf("the converted viewer got %d packets in the last round%n", convertedPackets);
        }
        boolean converted = !convert || convertedPackets > 0;
        return converted && rise <= ALLOWED_RISE_MS && watched.lost() == 0 && fewestPackets >= payloadsPerRound ? 0 : 1;
    }

    private Delays withViewers(DelayProbe probe, URI whep, InetAddress local, Duration length)
            throws IOException, InterruptedException {
        List<CountingViewer> audience = new ArrayList<>();
        try {
            for (int i = 0; i < viewers; i++) {
                audience.add(rtsp ? RtspViewer.watch(local) : WhepViewer.watch(whep, local));
            }
            if (convert) {
                audience.add(WhepViewer.watchH264(whep, local));
            }
            audience.get(0).stall();
            probe.measure(SETTLE);
            List<Long> before = audience.stream().map(CountingViewer::packets).toList();
            Delays delays = probe.measure(length);
            for (int i = 1; i < viewers; i++) {
                fewestPackets = Math.min(fewestPackets, audience.get(i).packets() - before.get(i));
            }
            convertedPackets = convert ? audience.get(viewers).packets() - before.get(viewers) : 0;
            return delays;
        } finally {
            for (CountingViewer viewer : audience) {
                viewer.close();
            }
        }
    }

    private static void print(int viewers, Delays delays) {
        System.out.printf(
                "%7d  %8d  %4d  %6.2f  %6.2f  %8.2f%n",
                viewers,
                delays.sent(),
                delays.lost(),
                delays.percentileMs(50),
                delays.percentileMs(99),
                delays.percentileMs(99.9));
    }
}
