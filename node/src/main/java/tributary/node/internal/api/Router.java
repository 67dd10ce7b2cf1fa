package tributary.node.internal.api;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The endpoints of one port. */
final class Router {
    record Match(Endpoint endpoint, Map<String, String> segments) {}

    private final List<Endpoint> endpoints = new CopyOnWriteArrayList<>();

    void add(List<Endpoint> added) {
        for (Endpoint endpoint : added) {
            if (endpoints.stream()
                    .anyMatch(other -> other.method().equals(endpoint.method())
                            && other.path().equals(endpoint.path()))) {
                throw new IllegalArgumentException(endpoint.method() + " " + endpoint.path() + " is served twice");
            }
            endpoints.add(endpoint);
        }
    }

    List<Endpoint> endpoints() {
        return List.copyOf(endpoints);
    }

    /** The endpoints of every method at that path, the most literal first. */
    List<Match> at(Iterable<String> path) {
        List<String> segments = new ArrayList<>();
        path.forEach(segments::add);
        return endpoints.stream()
                .flatMap(endpoint -> match(endpoint, segments).stream())
                .sorted(Comparator.comparingInt(match -> match.segments().size()))
                .toList();
    }

    private static Optional<Match> match(Endpoint endpoint, List<String> segments) {
        String path = endpoint.path().substring(1);
        String[] pattern = path.isEmpty() ? new String[0] : path.split("/", -1);
        if (pattern.length != segments.size()) {
            return Optional.empty();
        }
        Map<String, String> named = new HashMap<>();
        for (int i = 0; i < pattern.length; i++) {
            if (pattern[i].startsWith("{")) {
                named.put(pattern[i].substring(1, pattern[i].length() - 1), segments.get(i));
            } else if (!pattern[i].equals(segments.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(new Match(endpoint, named));
    }
}
