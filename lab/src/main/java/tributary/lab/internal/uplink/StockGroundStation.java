package tributary.lab.internal.uplink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tributary.lab.internal.hosts.Host;
import tributary.protocol.wfb.GroundKey;

/** WFB-ng's service with its defaults. It has every adapter itself, so no mesh delays it. */
final class StockGroundStation {
    /** A secondary leaves the adapters' modes alone, which stand-ins do not have. */
    private static final String CONFIG = """
            [common]
            primary = False
            version = 'lab'
            commit = 'lab'
            """;

    private StockGroundStation() {}

    /** It ends with its host. A built source tree looks for its programs and its key in the working directory. */
    static Process start(Host host, Path peer, Path directory, GroundKey key, List<String> adapters)
            throws IOException {
        Path home = Files.createDirectory(directory.resolve(host.name()));
        Files.write(home.resolve("gs.key"), key.bytes());
        for (String program : List.of("wfb_rx", "wfb_tx")) {
            Files.createSymbolicLink(home.resolve(program), peer.resolve(program));
        }
        ProcessBuilder service = host.inside()
                .command(
                        "env",
                        "-C",
                        home.toString(),
                        "/usr/bin/python3",
                        "-B",
                        "-m",
                        "wfb_ng.server",
                        "--profiles",
                        "gs",
                        "--wlans");
        service.command().addAll(adapters);
        service.environment().put("PYTHONPATH", peer.toString());
        service.environment()
                .put(
                        "WIFIBROADCAST_CFG",
                        Files.writeString(home.resolve("gs.cfg"), CONFIG).toString());
        return host.inside()
                .start(service.redirectErrorStream(true)
                        .redirectOutput(directory.resolve(host.name() + ".log").toFile()));
    }
}
