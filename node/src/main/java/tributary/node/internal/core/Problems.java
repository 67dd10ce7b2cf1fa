package tributary.node.internal.core;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import tributary.dataplane.internal.support.Problem;

/** What is wrong with the running node just now, for the console and the doctor. */
public final class Problems {
    public record Entry(String topic, String text, String remedy) {}

    private record Watch(String topic, Supplier<Optional<Problem>> current) {}

    private final List<Watch> watches = new CopyOnWriteArrayList<>();

    /** The supplier is called on any thread, and must not block. A topic is one word, and may have several. */
    public void watch(String topic, Supplier<Optional<Problem>> current) {
        watches.add(new Watch(topic, current));
    }

    public List<Entry> current() {
        return watches.stream()
                .flatMap(watch -> watch.current().get().stream()
                        .map(problem -> new Entry(watch.topic(), problem.text(), problem.remedy())))
                .toList();
    }
}
