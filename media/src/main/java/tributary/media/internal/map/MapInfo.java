package tributary.media.internal.map;

/**
 * What a browser needs to draw the offline map.
 *
 * @param credit as plain text
 * @param revision differs for each file, so that browsers may keep its tiles
 */
public record MapInfo(
        String name,
        String credit,
        boolean vector,
        int minZoom,
        int maxZoom,
        Position southWest,
        Position northEast,
        long bytes,
        String revision) {}
