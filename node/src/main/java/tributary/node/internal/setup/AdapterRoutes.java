package tributary.node.internal.setup;

import static tributary.node.internal.api.Endpoint.API;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.role.Station;
import tributary.config.internal.Role;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.radio.RadioSpec;
import tributary.dataplane.internal.support.Problem;
import tributary.dataplane.internal.support.Refusal;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.AdapterUse;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.DroneRadios;
import tributary.device.internal.wifi.HostSettings;
import tributary.device.internal.wifi.MeshAdapters;
import tributary.device.internal.wifi.Tuner;
import tributary.device.internal.wifi.Wifi;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;

/** The WiFi adapters with their uses, and the country. */
record AdapterRoutes(Settings settings, HostSettings host, DroneRadios radios, Tuner tuner, Station station) {
    /**
     * An adapter that is plugged in, or is expected.
     *
     * @param name null while it is missing
     * @param mac null for a missing one that the settings give by name
     * @param obstacle why it cannot be given a use
     * @param problem why it is not tuned
     */
    record AdapterEntry(
            @Nullable String name,
            @Nullable String mac,
            @Nullable String driver,
            boolean present,
            boolean usb,
            AdapterUse use,
            @Nullable String obstacle,
            @Nullable String problem) {}

    /** {@code auto} is whether {@code radio} has it. */
    record AdapterList(boolean auto, @Nullable String country, List<AdapterEntry> adapters) {}

    record AdapterChoice(AdapterUse use) {}

    record CountryChoice(String country) {
        CountryChoice {
            country = HostSettings.parseCountry(country.strip());
        }
    }

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(
                                API + "/adapters",
                                Access.VIEWER,
                                "The WiFi adapters, their uses, and the country",
                                call -> list())
                        .returns(AdapterList.class),
                Endpoint.put(API + "/adapters/{mac}", Access.ADMIN, "Give an adapter its use", this::assign)
                        .accepts(AdapterChoice.class)
                        .returns(AdapterList.class),
                Endpoint.post(
                                API + "/adapters/auto",
                                Access.ADMIN,
                                "Pick every adapter's use afresh",
                                call -> store(Map.of()))
                        .returns(AdapterList.class),
                Endpoint.put(
                                API + "/country",
                                Access.ADMIN,
                                "Set the country whose radio rules apply",
                                this::setCountry)
                        .accepts(CountryChoice.class)
                        .returns(AdapterList.class));
    }

    private AdapterList list() {
        Adapters adapters = tuner.adapters();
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
        Adapters adapters = tuner.adapters();
        UnaryOperator<String> key =
                known -> adapters.identify(known).map(adapters::permanentMac).orElse(known);
        Map<String, AdapterUse> uses =
                new TreeMap<>(host.isAuto() ? host.memory().uses() : Map.of());
        if (host.batman()) {
            host.meshAdapter()
                    .or(() -> new MeshAdapters(host, adapters, tuner.tools())
                            .candidates().stream()
                                    .filter(adapter -> !adapters.hasDefaultRoute(adapter))
                                    .map(Adapter::name)
                                    .findFirst())
                    .ifPresent(known -> uses.put(key.apply(known), AdapterUse.MESH));
        }
        host.droneAdapters().forEach(known -> uses.put(key.apply(known), AdapterUse.DRONE));
        return uses;
    }

    private AdapterList assign(Call call) throws IOException {
        AdapterUse use = call.body(AdapterChoice.class).use();
        String mac = call.path("mac").toLowerCase(Locale.ROOT);
        Map<String, AdapterUse> uses = uses();
        uses.keySet().removeIf(known -> !RadioSpec.Monitor.isMac(known));
        Optional<Adapter> adapter = tuner.adapters().primaries().stream()
                .filter(present -> tuner.adapters().permanentMac(present).equals(mac))
                .findFirst();
        if (adapter.isEmpty() && (use != AdapterUse.NONE || !uses.containsKey(mac))) {
            throw ApiException.notFound("no adapter with that MAC is plugged in");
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
            throw ApiException.badRequest("tributary.conf decides the mesh's adapter, by mesh or batman.adapter");
        }
        requireMeshDown();
    }

    private void requireMeshDown() {
        if (host.batman() && station.role().role() != Role.DIRECT) {
            throw new Refusal(
                    Refusal.Code.WRONG_ROLE, "the mesh is using its adapter; switch to the direct role first");
        }
    }

    /** Adapters that {@code radio} names pass to {@code auto}, which knows them by MAC. Its other radios stay. */
    private AdapterList store(Map<String, AdapterUse> uses) throws IOException {
        if (uses.isEmpty()) {
            requireMeshDown();
        }
        Adapters adapters = tuner.adapters();
        Stream<String> others = host.namedRadios().stream()
                .filter(radio -> !(radio instanceof RadioSpec.Monitor monitor)
                        || (adapters.exists(monitor.interfaceName())
                                && adapters.find(monitor.interfaceName()).isEmpty()))
                .map(RadioSpec::toString);
        List<String> radio = Stream.concat(Stream.of("auto"), others).toList();
        radios.assign(uses, () -> settings.change(Map.of("radio", radio)));
        return list();
    }

    private AdapterList setCountry(Call call) throws IOException {
        String country = call.body(CountryChoice.class).country();
        if (!Set.of(Locale.getISOCountries()).contains(country)) {
            throw ApiException.badRequest(country + " is no country's code");
        }
        call.describe("PUT /country country=" + country);
        settings.change(Map.of("country", country));
        if (!tuner.adapters().list().isEmpty()) {
            new Wifi(tuner.tools(), host::country).applyCountry();
        }
        return list();
    }
}
