package tributary.device.internal.batman;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tributary.device.internal.mesh.TwinProbe;

/** On bat0 a twin has this node's own address, and only a broadcast reaches it. That works alike on every carrier. */
public record BatmanTwinMedium(InetAddress broadcast, Supplier<Optional<String>> originator)
        implements TwinProbe.Medium {
    /** Unless it is 1, Linux drops what comes from this node's own address. */
    private static final Path ACCEPT_LOCAL = Path.of("/proc/sys/net/ipv4/conf", Batctl.INTERFACE, "accept_local");

    @Override
    public Optional<String> ownMac() {
        return originator.get();
    }

    @Override
    public List<InetAddress> targets() throws IOException {
        // Without bat0, the broadcast would leave by the default route.
        if (Files.notExists(ACCEPT_LOCAL)) {
            return List.of();
        }
        if (!Files.readString(ACCEPT_LOCAL).startsWith("1")) {
            Files.writeString(ACCEPT_LOCAL, "1");
        }
        return List.of(broadcast);
    }
}
