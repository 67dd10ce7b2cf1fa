package tributary.node.internal.telemetry;

import tributary.media.internal.telemetry.Telemetry;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.video.Outputs;

/** Reads the drone's MAVLink beside its UDP outputs. Provides {@link Telemetry}. */
public final class TelemetryFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        Telemetry telemetry = new Telemetry(node.clock(), node.events());
        node.onClose(telemetry);
        telemetry.start();
        node.require(Outputs.class).tapTelemetry(telemetry::offer);
        node.provide(Telemetry.class, telemetry);
        node.serve(Endpoint.get(
                        Endpoint.API + "/telemetry",
                        Access.VIEWER,
                        "The drone's position, attitude, battery and flight mode",
                        call -> telemetry.snapshot())
                .returns(Telemetry.Snapshot.class));
        node.metrics()
                .counter(
                        "mavlink_messages",
                        "MAVLink messages",
                        () -> telemetry.snapshot().messages());
        node.metrics()
                .counter(
                        "mavlink_malformed",
                        "Damaged MAVLink messages",
                        () -> telemetry.snapshot().malformed());
    }
}
