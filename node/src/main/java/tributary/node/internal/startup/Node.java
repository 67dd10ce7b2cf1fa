package tributary.node.internal.startup;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Adapter;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import tributary.config.internal.Json;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.NodeClock;
import tributary.node.internal.api.ApiServer;
import tributary.node.internal.api.ApiSettings;
import tributary.node.internal.core.EventBus;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.Metrics;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.core.Problems;
import tributary.node.internal.core.Services;

/** A running node. Several can live in one JVM, each with its own home and address. */
public final class Node implements AutoCloseable {
    private final NodeContext context;

    private Node(NodeContext context) {
        this.context = context;
    }

    /** Returns when the API answers. The extra features start after the standard ones. */
    public static Node start(Settings settings, List<Feature> extras) throws IOException {
        Services parts = new Services();
        try {
            NodeContext context = assemble(settings, parts);
            for (Feature feature : Features.first()) {
                feature.start(context);
            }
            startActorsAndApi(context);
            for (Feature feature : Features.standard()) {
                feature.start(context);
            }
            for (Feature feature : extras) {
                feature.start(context);
            }
            parts.onClose(context.api().open());
            return new Node(context);
        } catch (IOException | RuntimeException e) {
            parts.closeAll();
            throw e;
        }
    }

    public NodeContext context() {
        return context;
    }

    /** Where a browser on this device finds the console. */
    public String url() {
        InetAddress bind = context.bind();
        String address = bind instanceof Inet6Address ? "[" + bind.getHostAddress() + "]" : bind.getHostAddress();
        return "http://" + (bind.isAnyLocalAddress() ? "localhost" : address) + ":"
                + context.settings().port("api.port");
    }

    @Override
    public void close() {
        context.parts().closeAll();
    }

    private static NodeContext assemble(Settings settings, Services parts) throws IOException {
        InetAddress bind = settings.optional("bind", Node::address).orElseGet(() -> address("0.0.0.0"));
        parts.onClose(HomeLock.take(settings.home()));
        String deviceId = DeviceIdentity.resolve(settings);
        NodeClock clock = NodeClock.SYSTEM;
        return new NodeContext(
                settings, deviceId, bind, clock, new EventBus(clock), new Metrics(), new Problems(), parts);
    }

    private static void startActorsAndApi(NodeContext node) throws IOException {
        // On another core, so that neither the start nor the first request waits for Jackson to load.
        new Thread(() -> Json.text(new EventBus.Event("", 0, Map.of())), "warm-up").start();
        ApiSettings apiSettings = ApiSettings.from(node.settings());
        var system = akka.actor.ActorSystem.create("node", ConfigFactory.load("tributary-node.conf"));
        node.onClose(() -> {
            system.terminate();
            system.getWhenTerminated().toCompletableFuture().get(10, TimeUnit.SECONDS);
        });
        node.provide(ActorSystem.class, Adapter.toTyped(system));
        ApiServer api = new ApiServer(system, node.bind(), apiSettings);
        node.onClose(api);
        node.provide(ApiServer.class, api);
    }

    private static InetAddress address(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("needs an IP address");
        }
        try {
            return InetAddress.getByName(text);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("\"" + text + "\" is not an IP address", e);
        }
    }
}
