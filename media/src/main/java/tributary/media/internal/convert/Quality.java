package tributary.media.internal.convert;

/** The steps by which the rendition gives way on a slow device, best first. */
enum Quality {
    HIGH(720, 30, 3000),
    MEDIUM(480, 30, 1500),
    /** The decoder also leaves out its deblocking. */
    LOW(360, 15, 800),
    /** For a device that cannot even decode the stream in time. */
    KEY_FRAMES_ONLY(360, 15, 800);

    final int height;
    final int picturesPerSecond;
    final int kbitPerSecond;

    Quality(int height, int picturesPerSecond, int kbitPerSecond) {
        this.height = height;
        this.picturesPerSecond = picturesPerSecond;
        this.kbitPerSecond = kbitPerSecond;
    }

    /** A Raspberry Pi, or a machine of few cores, does not try the first. */
    static Quality bestForThisDevice() {
        return Runtime.getRuntime().availableProcessors() >= 4 && "amd64".equals(System.getProperty("os.arch"))
                ? HIGH
                : MEDIUM;
    }

    Quality lower() {
        return switch (this) {
            case HIGH -> MEDIUM;
            case MEDIUM -> LOW;
            case LOW, KEY_FRAMES_ONLY -> KEY_FRAMES_ONLY;
        };
    }
}
