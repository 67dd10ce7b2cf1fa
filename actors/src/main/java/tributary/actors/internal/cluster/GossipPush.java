package tributary.actors.internal.cluster;

import akka.actor.ActorRef;
import akka.actor.Address;
import akka.cluster.Cluster;
import akka.cluster.ClusterEvent.CurrentClusterState;
import akka.cluster.InternalClusterAction.SendGossipTo;
import akka.cluster.Member;
import akka.cluster.MemberStatus;

/** Relays gossip with the receiver alone, and only while there is news. Akka's own gossip picks its peers at random. */
final class GossipPush {
    private GossipPush() {}

    static void ifUnsettled(Cluster cluster, Address peer) {
        CurrentClusterState state = cluster.state();
        for (Member member : state.getMembers()) {
            if (!member.status().equals(MemberStatus.up()) || !state.getSeenBy().contains(member.address())) {
                cluster.clusterCore().tell(new SendGossipTo(peer), ActorRef.noSender());
                return;
            }
        }
    }
}
