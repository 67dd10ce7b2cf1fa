package tributary.actors.internal.role;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A value whose listeners hear of it at once, and then of each change in order. */
final class Observable<T> {
    private final List<Consumer<T>> listeners = new ArrayList<>();
    private volatile T value;

    Observable(T value) {
        this.value = value;
    }

    T get() {
        return value;
    }

    synchronized void set(T latest) {
        if (!latest.equals(value)) {
            value = latest;
            listeners.forEach(listener -> listener.accept(latest));
        }
    }

    synchronized void watch(Consumer<T> listener) {
        listeners.add(listener);
        listener.accept(value);
    }
}
