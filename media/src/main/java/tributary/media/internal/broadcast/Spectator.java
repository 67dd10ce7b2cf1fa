package tributary.media.internal.broadcast;

import java.io.IOException;
import java.util.List;
import tributary.protocol.internal.sound.Sound;

/** A viewer, as the sending thread sees it. No method may wait. */
public interface Spectator {
    /** Sends the pictures that are new, and then that sound. The answer is false if some of them must wait. */
    boolean advance(List<Sound> sound, long nowNs) throws IOException;

    default boolean wantsConversion() {
        return false;
    }

    /** Ends the session, from any thread. */
    void end();
}
