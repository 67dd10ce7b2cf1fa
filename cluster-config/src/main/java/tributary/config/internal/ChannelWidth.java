package tributary.config.internal;

import java.util.Locale;

/** The widths that WFB-ng has. {@code toString} gives iw's word for it, which {@link #parse} reads. */
public enum ChannelWidth {
    MHZ_5("5MHz", 5),
    MHZ_10("10MHz", 10),
    HT20("HT20", 20),
    HT40_ABOVE("HT40+", 40),
    HT40_BELOW("HT40-", 40),
    MHZ_80("80MHz", 80),
    MHZ_160("160MHz", 160);

    private final String word;
    private final int mhz;

    ChannelWidth(String word, int mhz) {
        this.word = word;
        this.mhz = mhz;
    }

    /** Takes iw's word or a number of MHz. 40 is HT40+, as in WFB-ng. */
    public static ChannelWidth parse(String text) {
        String number = text.toLowerCase(Locale.ROOT).replaceFirst(" ?mhz$", "");
        for (ChannelWidth width : values()) {
            if (width.word.equalsIgnoreCase(text) || number.equals(Integer.toString(width.mhz))) {
                return width;
            }
        }
        throw new IllegalArgumentException(
                "\"" + text + "\" is not a channel's width: 5, 10, 20, 40, 80 or 160 (MHz), HT20, HT40+ or HT40-");
    }

    public int mhz() {
        return mhz;
    }

    @Override
    public String toString() {
        return word;
    }
}
