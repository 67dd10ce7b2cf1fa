package tributary.actors.internal.role;

import java.util.Map;
import java.util.function.BooleanSupplier;
import tributary.actors.internal.gateway.GatewayPlan;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.config.internal.Database;
import tributary.config.internal.Home;
import tributary.dataplane.internal.net.PayloadSink;

/**
 * What a station is made of.
 *
 * @param sinks by radio port, with the video first
 */
public record StationParts(
        NodeEnvironment node,
        String version,
        Home home,
        LinkSettings settings,
        Database database,
        Map<Integer, PayloadSink> sinks,
        GatewayPlan gateway,
        BooleanSupplier flightUnderWay) {}
