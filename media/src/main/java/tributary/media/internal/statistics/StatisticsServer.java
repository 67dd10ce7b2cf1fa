package tributary.media.internal.statistics;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.Subscription;
import tributary.media.internal.linkquality.LinkMonitor;
import tributary.media.internal.peers.TcpServer;

/** One of WFB-ng's two statistics ports. It measures only while it has a client. */
public final class StatisticsServer implements AutoCloseable {
    /** Where the figures come from. */
    public record Sources(Profile profile, LinkMonitor link, Supplier<Transmissions> uplink, NodeClock clock) {}

    private final Dialect dialect;
    private final Sources sources;
    private final TcpServer server;
    private @Nullable Subscription measuring;

    public StatisticsServer(Dialect dialect, InetSocketAddress address, Sources sources) throws IOException {
        this.dialect = dialect;
        this.sources = sources;
        server = TcpServer.bind("statistics", address);
    }

    public StatisticsServer start() {
        server.serve(client -> Optional.of(welcome()));
        return this;
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.close();
    }

    private TcpServer.Session welcome() {
        if (measuring == null) {
            measuring = measure();
        }
        return new TcpServer.Session() {
            @Override
            public byte[] greeting() {
                return dialect.encode(sources.profile.greeting(dialect));
            }

            @Override
            public void ended() {
                if (measuring != null && !server.hasClients()) {
                    measuring.close();
                    measuring = null;
                }
            }
        };
    }

    private Subscription measure() {
        var records = new Records(sources.profile, dialect, sources.uplink.get());
        return sources.link.subscribe(sources.profile.interval(), intervals -> {
            for (var record : records.of(intervals, sources.uplink.get(), sources.clock.wallMs())) {
                byte[] bytes = dialect.encode(record);
                server.broadcast(bytes, 0, bytes.length);
            }
        });
    }
}
