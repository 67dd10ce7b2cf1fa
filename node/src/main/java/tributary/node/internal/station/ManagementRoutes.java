package tributary.node.internal.station;

import akka.actor.typed.ActorSystem;
import akka.cluster.Cluster;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import akka.management.cluster.javadsl.ClusterHttpManagementRoutes;
import akka.management.cluster.javadsl.ClusterMembershipCheck;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tributary.actors.internal.station.LocalStation;
import tributary.config.internal.Role;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.api.Reply;

/**
 * Akka Management's read-only routes. The node serves them itself, so that they are behind its access layer, and the
 * port stays open while the cluster's actor system is replaced.
 */
record ManagementRoutes(ActorSystem<?> system, LocalStation station) {
    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get("/cluster/members", Access.VIEWER, "Akka's view of the cluster", this::members),
                Endpoint.get("/alive", Access.VIEWER, "Whether packets are moving", call -> health(station.isAlive()))
                        .returns("text/plain"),
                Endpoint.get("/ready", Access.VIEWER, "Whether its role runs, and it is a member", call -> ready())
                        .returns("text/plain"));
    }

    private CompletionStage<Reply> members(Call call) {
        Cluster cluster = station.cluster()
                .orElseThrow(() -> new ApiException(503, "E_NO_CLUSTER", "this node is no member of a cluster now"));
        Route routes = ClusterHttpManagementRoutes.readOnly(cluster);
        return Source.single(call.request())
                .via(routes.flow(system))
                .map(Reply::of)
                .runWith(Sink.head(), system);
    }

    private CompletionStage<Reply> ready() {
        var role = station.role();
        CompletionStage<Boolean> member = station.cluster()
                .map(cluster -> new ClusterMembershipCheck(cluster.system()).get())
                .orElse(CompletableFuture.completedStage(role.role() == Role.DIRECT));
        return member.thenApply(ready -> health(ready && role.problem() == null));
    }

    private static Reply health(boolean healthy) {
        return Reply.of(
                HttpResponse.create().withStatus(healthy ? 200 : 500).withEntity(healthy ? "OK" : "Not Healthy"));
    }
}
