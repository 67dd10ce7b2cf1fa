package tributary.lab.internal.faults;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import tributary.lab.internal.hosts.Namespace;
import tributary.lab.internal.viewers.WhepViewer;

/** A few WHEP viewers on the receiver's host. When it breaks up, some say goodbye and some just vanish. */
final class ViewerChurn implements AutoCloseable {
    private static final URI WHEP = URI.create("http://127.0.0.1:8889/ados/whep");

    private final Namespace host;
    private final Random random;
    private final List<WhepViewer> viewers = new ArrayList<>();

    ViewerChurn(Namespace host, Random random) throws IOException {
        this.host = host;
        this.random = random;
        for (int i = random.nextInt(1, 4); i > 0; i--) {
            viewers.add(host.call(() -> WhepViewer.watch(WHEP, InetAddress.getLoopbackAddress())));
        }
    }

    void check(Findings findings) {
        List<Long> packets = viewers.stream().map(WhepViewer::packets).toList();
        findings.check(!packets.contains(0L), "every viewer gets video; packets: " + packets);
    }

    @Override
    public void close() throws IOException {
        for (WhepViewer viewer : viewers) {
            if (random.nextBoolean()) {
                viewer.vanish();
            } else {
                host.call(() -> {
                    viewer.close();
                    return viewer;
                });
            }
        }
    }
}
