package tributary.actors.internal.cluster;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import akka.cluster.ClusterEvent.CurrentClusterState;
import akka.cluster.Gossip;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.Reachability;
import akka.cluster.UniqueAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a relay's gossip may change on the receiver. Akka makes the lowest address the leader, so a relay has to be able
 * to move members up, and to remove those that the receiver has downed. It may do no more.
 *
 * <p>Gossip that is only out of date fails too. Nothing is lost by that: the relay merges the receiver's, and answers.
 */
final class GossipCheck {
    private static final List<MemberStatus> PROMOTIONS =
            List.of(MemberStatus.joining(), MemberStatus.weaklyUp(), MemberStatus.up());

    private final CurrentClusterState state;
    private final Map<UniqueAddress, Member> members = new HashMap<>();
    private final UniqueAddress self;
    private final Incarnations incarnations;
    private final long maxVersion;

    /** {@code maxVersion} grows with time, so that no version can be pushed to where the next step would overflow. */
    GossipCheck(CurrentClusterState state, UniqueAddress self, Incarnations incarnations, long maxVersion) {
        this.state = state;
        this.self = self;
        this.incarnations = incarnations;
        this.maxVersion = maxVersion;
        state.getMembers().forEach(member -> members.put(member.uniqueAddress(), member));
    }

    boolean allows(Gossip gossip) {
        Reachability reachability = gossip.overview().reachability();
        Map<String, Object> clock = asJava(gossip.version().versions());
        Map<UniqueAddress, Object> observers = asJava(reachability.versions());
        return asJava(gossip.members()).stream().allMatch(this::isAtMostPromoted)
                && members.keySet().stream().allMatch(node -> gossip.hasMember(node) || isOut(node))
                && asJava(gossip.tombstones()).keySet().stream()
                        .allMatch(node -> isOut(node) && incarnations.knows(node))
                && asJava(reachability.records()).stream().allMatch(this::isTheReceiversFinding)
                && Stream.concat(observers.keySet().stream(), asJava(gossip.seenBy()).stream())
                        .allMatch(incarnations::knows)
                && clock.keySet().stream().allMatch(incarnations::knowsClockName)
                && Stream.concat(clock.values().stream(), observers.values().stream())
                        .allMatch(version -> isPlausible((Long) version));
    }

    private boolean isAtMostPromoted(Member claimed) {
        Member known = members.get(claimed.uniqueAddress());
        if (known == null
                || !known.roles().equals(claimed.roles())
                || !known.appVersion().version().equals(claimed.appVersion().version())) {
            return false;
        }
        int rank = PROMOTIONS.indexOf(known.status());
        return known.status().equals(claimed.status()) || (rank >= 0 && PROMOTIONS.indexOf(claimed.status()) > rank);
    }

    private boolean isTheReceiversFinding(Reachability.Record finding) {
        Member subject = members.get(finding.subject());
        if (subject == null || !isPlausible(finding.version())) {
            return false;
        }
        if (isOut(finding.subject()) || finding.status().equals(Reachability.Reachable$.MODULE$)) {
            return true;
        }
        return finding.observer().equals(self)
                && finding.status().equals(Reachability.Unreachable$.MODULE$)
                && state.getUnreachable().contains(subject);
    }

    private boolean isOut(UniqueAddress node) {
        Member member = members.get(node);
        return member == null || member.status().equals(MemberStatus.down());
    }

    private boolean isPlausible(long version) {
        return version >= 0 && version <= maxVersion;
    }
}
