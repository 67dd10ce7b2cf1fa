package tributary.node.internal.station;

import tributary.actors.internal.link.LinkSettings;
import tributary.actors.internal.transport.PacketLoops;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.video.Outputs;

/** Starts the packets' way to the UDP outputs, before the actors, the database and the web server load. */
public final class FirstVideoFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        var loops = new PacketLoops(node.bind(), node.require(LinkSettings.class));
        node.onClose(loops);
        node.provide(PacketLoops.class, loops);
        loops.setSinks(node.require(Outputs.class).sinks());
        loops.startEarly(node.home());
    }
}
