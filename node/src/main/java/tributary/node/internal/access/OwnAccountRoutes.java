package tributary.node.internal.access;

import static tributary.node.internal.api.Access.ADMIN;
import static tributary.node.internal.api.Access.VIEWER;
import static tributary.node.internal.api.Endpoint.API;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tributary.dataplane.internal.support.NodeClock;
import tributary.node.internal.access.User.SecondFactor;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.api.Reply;

/** What a user does for themselves: their password, their TOTP and their logins. An admin sees everyone's logins. */
final class OwnAccountRoutes {
    private static final int RECOVERY_CODES = 10;

    record NewPassword(String password, String newPassword) {}

    record Password(String password) {}

    record Enrolment(String secret, String uri) {}

    record Code(String code, Optional<Long> clientTimeMs) {}

    record Recovery(List<String> recoveryCodes) {}

    record LoginView(String id, String user, String address, String client, long createdAtMs, boolean current) {}

    record LoginList(List<LoginView> logins) {}

    private final Accounts accounts;
    private final CredentialCheck proofs;
    private final Passwords passwords;
    private final NodeClock clock;
    private final String deviceId;
    private final Map<String, String> unconfirmedSecrets = new ConcurrentHashMap<>();

    OwnAccountRoutes(Accounts accounts, CredentialCheck proofs, Passwords passwords, NodeClock clock, String deviceId) {
        this.accounts = accounts;
        this.proofs = proofs;
        this.passwords = passwords;
        this.clock = clock;
        this.deviceId = deviceId;
    }

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.put(
                                API + "/auth/password",
                                VIEWER,
                                "Change your password and end your other logins",
                                this::changePassword)
                        .accepts(NewPassword.class)
                        .status(204),
                Endpoint.post(API + "/auth/totp", VIEWER, "Get a secret for an authenticator", this::enrol)
                        .accepts(Password.class)
                        .returns(Enrolment.class),
                Endpoint.post(API + "/auth/totp/confirm", VIEWER, "Turn TOTP on with a first code", this::confirm)
                        .accepts(Code.class)
                        .returns(Recovery.class),
                Endpoint.post(API + "/auth/totp/disable", VIEWER, "Turn TOTP off", this::disable)
                        .accepts(Password.class)
                        .status(204),
                Endpoint.get(
                                API + "/logins",
                                VIEWER,
                                "Your logins; an admin gets everyone's",
                                call -> new LoginList(visible(call)))
                        .returns(LoginList.class),
                Endpoint.delete(API + "/logins/{id}", VIEWER, "End a login", this::endLogin)
                        .status(204));
    }

    private CompletionStage<Reply> changePassword(Call call) {
        NewPassword given = call.body(NewPassword.class);
        LoggedIn caller = LoggedIn.of(call);
        call.describe("change own password");
        return proofs.again(call, given.password())
                .thenCompose(user -> passwords.hash(given.newPassword()))
                .thenApply(hash -> {
                    String userId = caller.user().id();
                    accounts.users().change(userId, user -> user.withPasswordHash(hash));
                    accounts.logins()
                            .end(login ->
                                    login.userId().equals(userId) && !login.id().equals(caller.loginId()));
                    return Reply.noContent();
                });
    }

    private CompletionStage<Enrolment> enrol(Call call) {
        return proofs.again(call, call.body(Password.class).password()).thenApply(user -> {
            String secret = Totp.newSecret();
            unconfirmedSecrets.keySet().removeIf(id -> accounts.users().find(id).isEmpty());
            unconfirmedSecrets.put(user.id(), secret);
            return new Enrolment(secret, Totp.uri(secret, user.name() + "@" + deviceId));
        });
    }

    private Recovery confirm(Call call) {
        Code given = call.body(Code.class);
        String userId = LoggedIn.of(call).user().id();
        String secret = unconfirmedSecrets.get(userId);
        if (secret == null) {
            throw ApiException.badRequest("there is no secret to confirm; ask for one first");
        }
        call.describe("turn TOTP on");
        List<String> codes =
                Stream.generate(() -> Secrets.code(4)).limit(RECOVERY_CODES).toList();
        SecondFactor fresh = new SecondFactor(
                secret, 0, codes.stream().map(Secrets::hashTyped).toList());
        proofs.code(
                call,
                () -> accounts.users()
                        .change(
                                userId,
                                user -> user.withFactor(
                                        Totp.spend(fresh, given.code(), clock.wallMs(), given.clientTimeMs()))));
        unconfirmedSecrets.remove(userId);
        return new Recovery(codes);
    }

    private CompletionStage<Reply> disable(Call call) {
        call.describe("turn TOTP off");
        return proofs.again(call, call.body(Password.class).password()).thenApply(proven -> {
            accounts.users().change(proven.id(), user -> user.withFactor(SecondFactor.NONE));
            return Reply.noContent();
        });
    }

    private Reply endLogin(Call call) {
        LoginView ending = visible(call).stream()
                .filter(login -> login.id().equals(call.path("id")))
                .findAny()
                .orElseThrow(() -> ApiException.notFound("there is no such login"));
        call.describe("end a login of " + ending.user() + " from " + ending.address());
        accounts.logins().end(login -> login.id().equals(ending.id()));
        return Reply.noContent();
    }

    private List<LoginView> visible(Call call) {
        String current = call.caller() instanceof LoggedIn in ? in.loginId() : "";
        return accounts.logins().all().stream()
                .flatMap(login -> accounts.users().find(login.userId()).stream()
                        .map(user -> new LoginView(
                                login.id(),
                                user.name(),
                                login.address(),
                                login.client(),
                                login.createdAtMs(),
                                login.id().equals(current))))
                .filter(login -> call.caller().role() == ADMIN
                        || login.user().equals(call.caller().name()))
                .toList();
    }
}
