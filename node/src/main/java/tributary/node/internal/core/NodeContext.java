package tributary.node.internal.core;

import akka.actor.typed.ActorSystem;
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
 */
public record NodeContext(
        Settings settings,
        String deviceId,
        InetAddress bind,
        NodeClock clock,

        EventBus events,
        Metrics metrics,
        Problems problems,

        Services parts) {

    public Home home() {
        return settings.home();
    }

    /** A local actor system that lives as long as the node. */
    public ActorSystem<?> system() {
        return require(ActorSystem.class);
    }

    public ApiServer api() {
        return require(ApiServer.class);
    }

    public void serve(Endpoint... endpoints) {
        serve(List.of(endpoints));
    }

    public void serve(List<Endpoint> endpoints) {
        api().serve(endpoints);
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
