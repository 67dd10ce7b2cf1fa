package tributary.node.internal.access;

import java.time.Duration;
import tributary.config.internal.Database;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.NodeClock;
import tributary.node.internal.api.AuditTrail;
import tributary.node.internal.api.SetupCode;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** Decides who may call the node, and keeps the record of what they changed. */
public final class AccessFeature implements Feature {
    private static final Duration AGE_LOGINS_EVERY = Duration.ofMinutes(10);

    @Override
    public void start(NodeContext node) {
        Settings settings = node.settings();
        NodeClock clock = node.clock();
        boolean trustLoopback = settings.bool("api.trust-loopback");
        Duration tokenLifetime = settings.duration("api.token-lifetime", Duration.ofSeconds(1), Duration.ofHours(1));
        Duration loginLifetime = settings.duration("api.login-lifetime", tokenLifetime, Duration.ofDays(365));

        Accounts accounts = new Accounts(node.require(Database.class), clock, loginLifetime);
        AccessTokens tokens = new AccessTokens(Secrets.bytes(32), tokenLifetime, clock);
        FirstAdmin firstAdmin = new FirstAdmin(accounts, node.home().run().resolve("setup-code"));
        Passwords passwords = new Passwords();
        Chores chores = new Chores();
        AuditLog audit = new AuditLog(accounts::tables, clock, chores);
        CredentialCheck proofs = new CredentialCheck(accounts, passwords, new LoginThrottle(clock));
        node.onClose(chores);
        node.onClose(passwords);

        chores.soon(firstAdmin::updateFile);
        chores.every(AGE_LOGINS_EVERY, () -> accounts.logins().age());
        node.api().guardWith(new AccessGate(accounts, tokens, trustLoopback, clock), audit);
        node.provide(AuditTrail.class, audit);
        node.provide(SetupCode.class, firstAdmin);
        node.metrics().counter("audit_dropped", "Audit entries lost to a full queue", audit::dropped);
        node.serve(new LoginRoutes(accounts, tokens, proofs, passwords, firstAdmin, audit, clock).endpoints());
        node.serve(new OwnAccountRoutes(accounts, proofs, passwords, clock, node.deviceId()).endpoints());
        node.serve(new AdminRoutes(accounts, passwords, firstAdmin, audit).endpoints());
    }
}
