package tributary.lab.internal.uplink;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.lab.internal.hosts.Namespace;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.DroneKey;

/** WFB-ng's own {@code wfb_tx}, {@code wfb_rx} and {@code wfb_tun}. They end with their host. */
final class StockDrone implements Drone {
    private static final int VIDEO_PORT = 5602;
    private static final int COMMAND_PORT = 14560;
    private static final int TELEMETRY_PORT = 14561;

    private final DatagramPort autopilot;

    StockDrone(Namespace inside, Path peer, Path directory, DroneKey key, Consumer<byte[]> onCommands)
            throws IOException {
        autopilot = inside.call(() -> new DatagramPort("autopilot", local(COMMAND_PORT)));
        autopilot.listen((datagram, sender) -> onCommands.accept(datagram));
        Path keyFile = Files.write(directory.resolve("drone.key"), key.bytes());
        String link = " -K " + keyFile + " -i " + ChannelId.DEFAULT_LINK_ID + " " + ADAPTER;
        for (String line : List.of(
                "wfb_tx -p 0 -R 2097152 -u " + VIDEO_PORT + link,
                "wfb_tx -p 16 -k 1 -n 2 -u " + TELEMETRY_PORT + link,
                "wfb_tx -p 32 -k 1 -n 2 -u 5801" + link,
                "wfb_rx -p 144 -u " + COMMAND_PORT + link,
                "wfb_rx -p 160 -u 5800" + link,
                "wfb_tun -a " + ADDRESS + "/24")) {
            String[] words = line.split(" ", -1);
            words[0] = peer.resolve(words[0]).toString();
            inside.start(inside.command(words)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(
                            Redirect.appendTo(directory.resolve("drone.log").toFile())));
        }
    }

    @Override
    public void sendVideo(byte[] payload) {
        autopilot.send(payload, local(VIDEO_PORT));
    }

    @Override
    public void sendMavlink(byte[] payload) {
        autopilot.send(payload, local(TELEMETRY_PORT));
    }

    @Override
    public void close() {
        autopilot.close();
    }

    private static InetSocketAddress local(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }
}
