package tributary.actors.internal.context;

import java.util.function.BooleanSupplier;
import tributary.actors.internal.gateway.GatewayPlan;
import tributary.actors.internal.link.LinkSettings;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.actors.internal.transport.PacketLoops;
import tributary.config.internal.Database;
import tributary.config.internal.Home;

/** What a station is made of. */
public record StationParts(
        NodeEnvironment node,
        String version,
        Home home,
        LinkSettings settings,
        Database database,
        PacketLoops loops,
        GatewayPlan gateway,
        BooleanSupplier flightUnderWay) {}
