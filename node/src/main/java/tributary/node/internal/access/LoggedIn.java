package tributary.node.internal.access;

import java.time.Duration;
import tributary.dataplane.internal.support.Subscription;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Caller;

/** A user, as they were when their request came. */
record LoggedIn(User user, String loginId, Duration tokenLeft, Accounts accounts) implements Caller {
    static LoggedIn of(Call call) {
        if (call.caller() instanceof LoggedIn loggedIn) {
            return loggedIn;
        }
        throw new ApiException(409, "E_NOT_A_USER", "this is for a user's own account; log in first");
    }

    @Override
    public String name() {
        return user.name();
    }

    @Override
    public Access role() {
        return user.role();
    }

    @Override
    public Subscription whenAccessEnds(Runnable action) {
        return accounts.watchers().add(this::isUnchanged, action);
    }

    private boolean isUnchanged() {
        return accounts.logins().find(loginId).isPresent()
                && accounts.users()
                        .find(user.id())
                        .filter(now -> now.role() == user.role())
                        .isPresent();
    }
}
