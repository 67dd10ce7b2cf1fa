package tributary.media.internal.traffic;

import org.jspecify.annotations.Nullable;

/**
 * How the configured feed is doing, so that a dead one is not taken for an empty sky.
 *
 * @param problem why it is dead
 */
public record FeedStatus(State state, @Nullable String problem) {
    static final FeedStatus OFF = new FeedStatus(State.OFF, null);
    static final FeedStatus CONNECTING = new FeedStatus(State.CONNECTING, null);
    static final FeedStatus LIVE = new FeedStatus(State.LIVE, null);
    static final FeedStatus PAUSED = new FeedStatus(State.PAUSED, null);

    public enum State {
        OFF,
        CONNECTING,
        LIVE,
        /** OpenSky is not asked while nothing flies and nobody looks. */
        PAUSED,
        DEAD
    }

    static FeedStatus dead(String problem) {
        return new FeedStatus(State.DEAD, problem);
    }
}
