package tributary.media.internal.broadcast;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.media.internal.convert.Rendition;
import tributary.protocol.internal.sound.Sound;

/** A viewer, as the sending thread sees it. No method may wait. */
public interface Spectator {
    /** Sends the pictures that are new, and then that sound. The answer is false if some of them must wait. */
    boolean advance(List<Sound> sound, long nowNs) throws IOException;

    /** Null while it takes the video as it is. */
    default @Nullable Rendition wantedRendition() {
        return null;
    }

    /** Ends the session, from any thread. */
    void end();
}
