package tributary.node.internal.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Adapter;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import tributary.config.internal.Home;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.NodeClock;
import tributary.node.internal.api.ApiServer;
import tributary.node.internal.api.Endpoint;

/**
 * What a feature is given.
 *
 * @param bind the address to listen on and send from; the wildcard address unless the user chose one
 * @param system a local actor system that lives as long as the node
 */
public record NodeContext(
        Settings settings,
        String deviceId,
        InetAddress bind,
        NodeClock clock,
        ActorSystem<Void> system,
        EventBus events,
        Metrics metrics,
        Problems problems,
        ApiServer api,
        Services parts) {

    public Home home() {
        return settings.home();
    }

    public void serve(Endpoint... endpoints) {
        serve(List.of(endpoints));
    }

    public void serve(List<Endpoint> endpoints) {
        api.serve(endpoints);
    }

    public <T> ActorRef<T> spawn(Behavior<T> behavior, String name, Props props) {
        return Adapter.spawn(system.classicSystem(), behavior, name, props);
    }

    /** Offers something to the features that start later. */
    public <T> void provide(Class<T> type, T part) {
        parts.put(type, part);
    }

    public <T> T require(Class<T> type) {
        return find(type).orElseThrow(() -> new IllegalStateException("no earlier feature provides " + type.getName()));
    }

    public <T> Optional<T> find(Class<T> type) {
        return parts.find(type);
    }

    /** Closes this when the node stops, or fails to start: last registered first, and before the actor system. */
    public void onClose(AutoCloseable resource) {
        parts.onClose(resource);
    }
}
