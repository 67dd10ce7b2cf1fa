package tributary.device.internal.wifi;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.radio.RadioSpec;
import tributary.dataplane.internal.support.Problem;
import tributary.dataplane.internal.support.Refusal;
import tributary.device.internal.system.Tools;

/** Each adapter's use, as the user sees and changes it. A change that cannot be made throws a {@link Refusal}. */
public record AdapterAssignments(
        Settings settings,
        HostSettings host,
        DroneRadios radios,
        Adapters adapters,
        Tools tools,
        BooleanSupplier meshInUse) {
    /**
     * An adapter that is plugged in, or is expected.
     *
     * @param name null while it is missing
     * @param mac null for a missing one that the settings give by name
     * @param obstacle why it cannot be given a use
     * @param problem why it is not tuned
     */
    public record AdapterEntry(
            @Nullable String name,
            @Nullable String mac,
            @Nullable String driver,
            boolean present,
            boolean usb,
            AdapterUse use,
            @Nullable String obstacle,
            @Nullable String problem) {}

    /** {@code auto} is whether {@code radio} has it. */
    public record AdapterList(boolean auto, @Nullable String country, List<AdapterEntry> adapters) {}

    public AdapterList list() {
        Map<String, AdapterUse> uses = uses();
        List<AdapterEntry> entries = new ArrayList<>();
        for (Adapter adapter : adapters.primaries()) {
            String mac = adapters.permanentMac(adapter);
            AdapterUse use = uses.getOrDefault(mac, AdapterUse.NONE);
            entries.add(new AdapterEntry(
                    adapter.name(),
                    mac,
                    adapter.driver(),
                    true,
                    adapter.usb(),
                    use,
                    use == AdapterUse.NONE ? radios.picker().obstacle(adapter).orElse(null) : null,
                    radios.problemOf(adapter).map(Problem::text).orElse(null)));
        }
        uses.forEach((known, use) -> {
            if (use != AdapterUse.NONE && adapters.identify(known).isEmpty()) {
                boolean byMac = RadioSpec.Monitor.isMac(known);
                entries.add(new AdapterEntry(
                        byMac ? null : known,
                        byMac ? known : null,
                        null,
                        adapters.exists(known),
                        false,
                        use,
                        null,
                        null));
            }
        });
        return new AdapterList(host.isAuto(), host.country().orElse(null), entries);
    }

    /** By permanent MAC where the adapter is there, and else as the settings have it. */
    private Map<String, AdapterUse> uses() {
        UnaryOperator<String> key =
                known -> adapters.identify(known).map(adapters::permanentMac).orElse(known);
        Map<String, AdapterUse> uses =
                new TreeMap<>(host.isAuto() ? host.memory().uses() : Map.of());
        if (host.batman()) {
            host.meshAdapter()
                    .or(() -> new MeshAdapters(host, adapters, tools)
                            .candidates().stream()
                                    .filter(adapter -> !adapters.hasDefaultRoute(adapter))
                                    .map(Adapter::name)
                                    .findFirst())
                    .ifPresent(known -> uses.put(key.apply(known), AdapterUse.MESH));
        }
        host.droneAdapters().forEach(known -> uses.put(key.apply(known), AdapterUse.DRONE));
        return uses;
    }

    /** Takes a checked code, and applies it at once. */
    public AdapterList setCountry(String country) throws IOException {
        settings.change(Map.of("country", country));
        if (!adapters.list().isEmpty()) {
            new Wifi(tools, host::country).applyCountry();
        }
        return list();
    }

    /** Forgets every use, and lets {@code auto} pick. */
    public synchronized AdapterList pickAfresh() throws IOException {
        requireMeshDown();
        return store(Map.of());
    }

    /** Takes the adapter's permanent MAC, in lower case. A missing adapter can only be given no use. */
    public synchronized AdapterList assign(String mac, AdapterUse use) throws IOException {
        Map<String, AdapterUse> uses = uses();
        uses.keySet().removeIf(known -> !RadioSpec.Monitor.isMac(known));
        Optional<Adapter> adapter = adapters.primaries().stream()
                .filter(present -> adapters.permanentMac(present).equals(mac))
                .findFirst();
        if (adapter.isEmpty() && (use != AdapterUse.NONE || !uses.containsKey(mac))) {
            throw new Refusal(Refusal.Code.BAD_REQUEST, "no adapter with that MAC is plugged in");
        }
        AdapterUse before = uses.getOrDefault(mac, AdapterUse.NONE);
        if (use == before) {
            return list();
        }
        if (use == AdapterUse.MESH || before == AdapterUse.MESH) {
            requireMeshAdapterFree();
        }
        if (before == AdapterUse.NONE) {
            adapter.flatMap(radios.picker()::obstacle).ifPresent(obstacle -> {
                throw new Refusal(Refusal.Code.BUSY, "this adapter cannot be used: " + obstacle);
            });
        }
        // The mesh has one adapter, so the two change places.
        uses.replaceAll((other, itsUse) -> use == AdapterUse.MESH && itsUse == AdapterUse.MESH ? before : itsUse);
        uses.put(mac, use);
        return store(uses);
    }

    private void requireMeshAdapterFree() {
        if (!host.batman() || host.namedMeshAdapter().isPresent()) {
            throw new Refusal(
                    Refusal.Code.BAD_REQUEST, "tributary.conf decides the mesh's adapter, by mesh or batman.adapter");
        }
        requireMeshDown();
    }

    private void requireMeshDown() {
        if (host.batman() && meshInUse.getAsBoolean()) {
            throw new Refusal(
                    Refusal.Code.WRONG_ROLE, "the mesh is using its adapter; switch to the direct role first");
        }
    }

    /** Adapters that {@code radio} names pass to {@code auto}, which knows them by MAC. Its other radios stay. */
    private AdapterList store(Map<String, AdapterUse> uses) throws IOException {
        Stream<String> others = host.namedRadios().stream()
                .filter(radio -> !(radio instanceof RadioSpec.Monitor monitor)
                        || (adapters.exists(monitor.interfaceName())
                                && adapters.find(monitor.interfaceName()).isEmpty()))
                .map(RadioSpec::toString);
        List<String> radio = Stream.concat(Stream.of("auto"), others).toList();
        radios.assign(uses, () -> settings.change(Map.of("radio", radio)));
        return list();
    }
}
