package tributary.actors.internal.role;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import tributary.config.internal.Settings;
import tributary.config.internal.tls.Authority;
import tributary.config.internal.tls.Credentials;
import tributary.protocol.internal.pairing.Invite;

/** Settings and invites for stations under test. */
public final class TestHomes {
    private TestHomes() {}

    public static Settings settings(Path home, Map<String, ?> values) {
        Map<String, Object> flags = new HashMap<>(values);
        flags.put("home", home.toString());
        flags.put("mesh", "ip");
        return Settings.load(flags);
    }

    public static Invite invite(String meshId, String pskHex) {
        Authority authority = Authority.generate();
        Credentials issued = authority.issue("node", "2");
        var enrolment = new Invite.Enrolment(
                authority.linkKeyHex("2"), 2, issued.authorityKey(), issued.certificate(), issued.privateKey());
        return new Invite(meshId, pskHex, 161, "", "127.78.255.254", 5800, 0, 0, 36, "802.11s", enrolment);
    }
}
