package tributary.actors.internal.registry;

import java.util.List;
import java.util.Optional;
import tributary.actors.internal.registry.RelayJournal.Event;
import tributary.config.internal.tls.Authority;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Refusal.Code;

/** The event that a change to the roster takes: none when things are already as asked, or else a {@link Refusal}. */
final class RosterRules {
    static final int MAX_RELAYS = 64;
    static final int MAX_REVOKED = 4096;

    private RosterRules() {}

    static Optional<Event> pair(Roster roster, String deviceId) {
        Roster.Pairing earlier = roster.paired().get(deviceId);
        if (roster.revoked().contains(deviceId)) {
            throw new Refusal(Code.PAIR_REQUEST_NOT_FOUND, deviceId + " is revoked");
        } else if (earlier == null && roster.paired().size() >= MAX_RELAYS) {
            throw new Refusal(Code.LIMIT_REACHED, MAX_RELAYS + " relays are paired; revoke one first");
        }
        int hostNumber = earlier == null ? roster.nextHostNumber() : earlier.hostNumber();
        return Optional.of(new RelayJournal.Paired(deviceId, Authority.newSerial(), hostNumber));
    }

    static Optional<Event> revoke(Roster roster, String deviceId) {
        if (roster.revoked().contains(deviceId)) {
            return Optional.empty();
        } else if (roster.revoked().size() >= MAX_REVOKED && !roster.paired().containsKey(deviceId)) {
            throw new Refusal(Code.LIMIT_REACHED, MAX_REVOKED + " devices are revoked; unrevoke one first");
        }
        return Optional.of(new RelayJournal.Revoked(List.of(deviceId)));
    }

    static Optional<Event> unrevoke(Roster roster, String deviceId) {
        return Optional.of(deviceId).filter(roster.revoked()::contains).map(RelayJournal.Unrevoked::new);
    }
}
