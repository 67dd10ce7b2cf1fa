package tributary.actors.internal.pairing;

import java.net.InetAddress;
import java.util.concurrent.CompletionStage;
import tributary.actors.internal.registry.Roster;
import tributary.protocol.internal.pairing.Invite;

/** What a pairing window needs of its receiver. Any thread may call it. */
public interface PairingAuthority {
    Roster roster();

    /** Stores the pairing, and then makes its invite. */
    CompletionStage<Invite> admit(String deviceId, InetAddress relay);

    /** Shows the window's state, which lasts until that monotonic time. */
    void post(WindowStatus status, long closesMs);

    void countDrop(String reason);
}
