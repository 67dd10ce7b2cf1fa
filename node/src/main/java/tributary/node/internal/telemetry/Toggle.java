package tributary.node.internal.telemetry;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Subscription;

/** Holds a subscription for as long as a condition holds. */
final class Toggle implements AutoCloseable {
    private final BooleanSupplier wanted;
    private final Supplier<Subscription> subscribe;
    private @Nullable Subscription subscription;
    private boolean closed;

    Toggle(BooleanSupplier wanted, Supplier<Subscription> subscribe) {
        this.wanted = wanted;
        this.subscribe = subscribe;
    }

    /** Call it whenever the condition may have changed. */
    synchronized void update() {
        boolean on = !closed && wanted.getAsBoolean();
        if (on && subscription == null) {
            subscription = subscribe.get();
        } else if (!on && subscription != null) {
            subscription.close();
            subscription = null;
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        update();
    }
}
