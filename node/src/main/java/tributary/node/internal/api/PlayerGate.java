package tributary.node.internal.api;

import java.net.InetAddress;
import java.util.concurrent.CompletionStage;

/** Decides who a player is that has only a name and a secret to show, as in an RTSP address. */
public interface PlayerGate {
    /**
     * Both are empty if the player sent none. Either may be an API key; otherwise they are a user's name and password.
     * Bad credentials give a {@link Caller.Stranger}, or an {@link ApiException}, thrown or as the stage's failure.
     */
    CompletionStage<Caller> identify(InetAddress address, String name, String secret);
}
