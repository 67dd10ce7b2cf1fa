package tributary.node.internal.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import tributary.node.internal.core.Logging;

/** Runs a receiver and a relay for a moment, so that Java can archive the classes that a node loads. */
public final class ClassArchiveRun {
    private ClassArchiveRun() {}

    public static void main(String[] arguments) {
        Logging.setDetail(Logging.Detail.ERROR);
        try (Demo demo = new Demo(unusedLoopbackAddresses())) {
            demo.startReceiver();
            demo.pair(demo.firstRelays().get(0));
            Thread.sleep(2000);
            Logging.stop();
        } catch (IOException | InterruptedException e) {
            System.err.println("tributary: " + e.getMessage());
            Runtime.getRuntime().halt(1);
        }
        System.exit(0);
    }

    private static List<InetAddress> unusedLoopbackAddresses() throws IOException {
        String network = "127.78." + ThreadLocalRandom.current().nextInt(256) + ".";
        List<InetAddress> addresses = new ArrayList<>();
        for (int host = 1; host <= Site.ALL.size(); host++) {
            addresses.add(InetAddress.getByName(network + host));
        }
        return addresses;
    }
}
