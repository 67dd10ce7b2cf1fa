package tributary.actors.internal.rekey;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.mesh.MeshFiles;
import tributary.actors.internal.registry.Roster;
import tributary.actors.internal.status.RekeyStatus;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.StoredJson;
import tributary.protocol.internal.pairing.MeshKeyExchange;
import tributary.protocol.internal.pairing.MeshKeys;

/**
 * A receiver's side of changing the mesh's key. The new key is first stored as the next one, here and on every relay in
 * reach; only then does it become the current one. A relay that holds both tries both, so a cut strands nobody.
 */
final class Rekeying {
    private static final int VERSION = 1;

    /** Relays ask every five seconds, so one that is silent for this long is out of reach. */
    static final long IN_REACH_MS = 12_000;

    /** No relay can hold a rekey up for longer by asking and never taking the key. */
    static final long LONGEST_DISTRIBUTION_MS = 60_000;

    enum Wish {
        NONE,
        AFTER_FLIGHT,
        NOW
    }

    /**
     * What is known of a relay that has the mesh's key.
     *
     * @param follows it has asked for the keys under this pairing, so its release can follow a rekey
     * @param droneKey the fingerprint of the one that it was given; empty for none
     */
    record Holder(String serial, boolean follows, String droneKey) {}

    record Stored(
            int version,
            String authority,
            Wish wish,
            Map<String, Holder> holders,
            Map<String, String> droneKeysOfRevoked) {}

    private record Contact(long atMs, long newestKeyId) {}

    private final MeshFiles files;
    private final Path file;
    private final String authorityId;
    private final Map<String, Holder> holders = new TreeMap<>();
    private final Map<String, String> droneKeysOfRevoked = new TreeMap<>();
    private final Map<String, Contact> contacts = new HashMap<>();
    private final Set<String> justPaired = new HashSet<>();
    private Wish wish = Wish.NONE;
    private MeshKeys keys;
    private Set<String> paired = Set.of();
    private RekeyStatus.State state = RekeyStatus.State.IDLE;
    private List<String> waitingFor = List.of();
    private long distributingSinceMs;
    private Stored stored;

    Rekeying(MeshFiles files, String authorityId) throws IOException {
        this.files = files;
        this.file = files.directory().resolve("rekey.json");
        this.authorityId = authorityId;
        keys = files.readKeys();
        if (Files.exists(file)) {
            Stored read = StoredJson.readFile(file, VERSION, Stored.class);
            if (read.authority().equals(authorityId)) {
                wish = read.wish();
                holders.putAll(read.holders());
                droneKeysOfRevoked.putAll(read.droneKeysOfRevoked());
            }
        }
        stored = toStored();
    }

    MeshKeys keys() {
        return keys;
    }

    boolean isWanted() {
        return wish != Wish.NONE;
    }

    /** {@code usualDroneKey} is taken for relays that were paired before any record was kept. */
    void onRoster(Roster roster, String usualDroneKey) throws IOException {
        paired = roster.paired().keySet();
        roster.paired().forEach((id, pairing) -> {
            Holder known = holders.get(id);
            if (known == null) {
                justPaired.add(id);
            }
            if (known == null || !known.serial().equals(pairing.serial())) {
                holders.put(id, new Holder(pairing.serial(), false, known == null ? usualDroneKey : known.droneKey()));
            }
        });
        for (String id :
                holders.keySet().stream().filter(roster.revoked()::contains).toList()) {
            // It may have the next key too.
            setKeys(new MeshKeys(keys.current(), Optional.empty()));
            state = RekeyStatus.State.IDLE;
            wish = wish == Wish.NOW ? wish : Wish.AFTER_FLIGHT;
            droneKeysOfRevoked.put(
                    id, Objects.requireNonNull(holders.remove(id)).droneKey());
            contacts.remove(id);
            justPaired.remove(id);
        }
        droneKeysOfRevoked
                .entrySet()
                .removeIf(
                        entry -> entry.getValue().isEmpty() || !roster.revoked().contains(entry.getKey()));
        store();
    }

    /** Withholding the key does not take back one that an earlier pairing gave. */
    void onInvited(String deviceId, Optional<String> droneKey) throws IOException {
        boolean first = justPaired.remove(deviceId);
        holders.computeIfPresent(
                deviceId,
                (id, known) ->
                        new Holder(known.serial(), known.follows(), droneKey.orElse(first ? "" : known.droneKey())));
        store();
    }

    void onRequest(MeshKeyExchange.Request request, long nowMs) throws IOException {
        contacts.put(request.deviceId(), new Contact(nowMs, request.newestKeyId()));
        justPaired.remove(request.deviceId());
        holders.computeIfPresent(request.deviceId(), (id, known) -> new Holder(known.serial(), true, known.droneKey()));
        store();
    }

    boolean isPaired(String deviceId) {
        return paired.contains(deviceId);
    }

    void request() throws IOException {
        wish = Wish.NOW;
        store();
    }

    /** Takes the next step. */
    void advance(long nowMs, boolean flightUnderWay) throws IOException {
        waitingFor = paired.stream().filter(id -> !follows(id)).toList();
        if (wish == Wish.NONE) {
            state = RekeyStatus.State.IDLE;
            waitingFor = List.of();
        } else if (!waitingFor.isEmpty()) {
            state = RekeyStatus.State.WAITING_FOR_UPGRADE;
        } else if (wish == Wish.AFTER_FLIGHT && flightUnderWay) {
            state = RekeyStatus.State.WAITING_FOR_FLIGHT_END;
        } else {
            distribute(nowMs);
        }
    }

    RekeyStatus status(Optional<String> droneKey, @Nullable String problem) {
        List<String> exposed = droneKeysOfRevoked.entrySet().stream()
                .filter(entry -> droneKey.equals(Optional.of(entry.getValue())))
                .map(Map.Entry::getKey)
                .toList();
        return new RekeyStatus(state, waitingFor, exposed, problem);
    }

    private void distribute(long nowMs) throws IOException {
        String next = keys.next().orElseGet(MeshFiles::newKey);
        setKeys(new MeshKeys(keys.current(), Optional.of(next)));
        if (state != RekeyStatus.State.DISTRIBUTING) {
            state = RekeyStatus.State.DISTRIBUTING;
            distributingSinceMs = nowMs;
        }
        waitingFor = paired.stream()
                .filter(id -> isAwaited(id, MeshKeyExchange.idOf(next), nowMs))
                .toList();
        if (!waitingFor.isEmpty() && nowMs - distributingSinceMs < LONGEST_DISTRIBUTION_MS) {
            return;
        }
        setKeys(new MeshKeys(next, Optional.empty()));
        wish = Wish.NONE;
        state = RekeyStatus.State.IDLE;
        waitingFor = List.of();
        store();
    }

    private boolean isAwaited(String deviceId, long nextKeyId, long nowMs) {
        Contact last = contacts.getOrDefault(deviceId, new Contact(distributingSinceMs, 0));
        return last.newestKeyId() != nextKeyId && nowMs - last.atMs() < IN_REACH_MS;
    }

    private boolean follows(String deviceId) {
        return Optional.ofNullable(holders.get(deviceId))
                .filter(Holder::follows)
                .isPresent();
    }

    private void setKeys(MeshKeys latest) throws IOException {
        if (!latest.equals(keys)) {
            files.writeKeys(latest);
            keys = latest;
        }
    }

    private void store() throws IOException {
        Stored latest = toStored();
        if (!latest.equals(stored)) {
            AtomicFiles.writeSecret(file, StoredJson.write(latest));
            stored = latest;
        }
    }

    private Stored toStored() {
        return new Stored(VERSION, authorityId, wish, new TreeMap<>(holders), new TreeMap<>(droneKeysOfRevoked));
    }
}
