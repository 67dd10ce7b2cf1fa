package tributary.media.internal.convert;

import java.util.concurrent.TimeUnit;

/** Tells whether the converter keeps up, by following one picture through it at a time. */
final class Pace {
    private static final long LONGEST_LAG_NS = TimeUnit.MILLISECONDS.toNanos(1500);
    /** To load ffmpeg from an SD card, and to work off the pictures since the last key frame. */
    private static final long LONGEST_START_NS = TimeUnit.SECONDS.toNanos(8);
    /** A decoder holds some pictures until more come, which after a loss of signal may be long. */
    private static final int PICTURES_HELD = 20;

    private boolean following;
    private boolean first = true;
    private long ticks;
    private long sinceNs;
    private int picturesSince;

    /** Notes a picture that goes in. The answer is false if the converter is too far behind. */
    synchronized boolean keepsUpWith(long pictureTicks, long nowNs) {
        if (!following) {
            following = true;
            ticks = pictureTicks;
            sinceNs = nowNs;
            picturesSince = 0;
        }
        return picturesSince++ <= PICTURES_HELD || nowNs - sinceNs <= (first ? LONGEST_START_NS : LONGEST_LAG_NS);
    }

    synchronized void cameOut(long pictureTicks) {
        if (following && pictureTicks >= ticks) {
            following = false;
            first = false;
        }
    }
}
