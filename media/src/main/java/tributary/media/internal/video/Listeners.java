package tributary.media.internal.video;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import tributary.dataplane.internal.support.Subscription;

/** Who wants to be told of something. Each is called on the thread that tells, and must not block. */
public final class Listeners<T> {
    private final List<Consumer<T>> all = new CopyOnWriteArrayList<>();

    public Subscription add(Consumer<T> listener) {
        all.add(listener);
        return () -> all.remove(listener);
    }

    public void tell(T news) {
        all.forEach(listener -> listener.accept(news));
    }
}
