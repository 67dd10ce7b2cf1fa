package tributary.node.internal.access;

import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;

/** Checks what a person types to prove who they are, within the limits on guessing. */
final class CredentialCheck {
    private final Accounts accounts;
    private final Passwords passwords;
    private final LoginThrottle guesses;

    CredentialCheck(Accounts accounts, Passwords passwords, LoginThrottle guesses) {
        this.accounts = accounts;
        this.passwords = passwords;
        this.guesses = guesses;
    }

    /** The user, if the password is theirs and {@code secondFactor} does not throw. */
    CompletionStage<User> password(Call call, String name, String password, UnaryOperator<User> secondFactor) {
        return password(call.remoteAddress(), name, password, secondFactor);
    }

    CompletionStage<User> password(InetAddress from, String name, String password, UnaryOperator<User> secondFactor) {
        String address = from.getHostAddress();
        Optional<User> named = accounts.users().named(name);
        boolean known = named.isPresent()
                && accounts.logins().all().stream()
                        .anyMatch(login -> login.userId().equals(named.get().id())
                                && login.address().equals(address));
        Runnable wasRight = guesses.take(address, name, known);
        Optional<String> hash = named.map(User::passwordHash);
        return passwords.matches(password, hash, known).thenApply(matches -> {
            // The password may have been changed while this one waited its turn.
            User user = accounts.users()
                    .named(name)
                    .filter(now -> matches && hash.equals(Optional.of(now.passwordHash())))
                    .orElseThrow(() -> new ApiException(401, "E_BAD_CREDENTIALS", "the name or the password is wrong"));
            User proven = secondFactor.apply(user);
            wasRight.run();
            return proven;
        });
    }

    /** For a user who is logged in and about to change how they log in. */
    CompletionStage<User> again(Call call, String password) {
        return password(call, LoggedIn.of(call).name(), password, user -> user);
    }

    /** Runs a check of a code that belongs to no account. */
    void code(Call call, Runnable check) {
        Runnable wasRight = guesses.take(call.remoteAddress().getHostAddress(), "", true);
        check.run();
        wasRight.run();
    }
}
