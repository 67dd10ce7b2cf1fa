package tributary.protocol.internal.sound;

/** G.711's two laws, each of which holds a sample in a byte. */
public final class G711 {
    private G711() {}

    public static short decode(Sound.Codec law, byte code) {
        int bits = bits(law, code);
        int segment = bits >> 4 & 7;
        int level = (bits & 0x0f) << 4;
        if (law == Sound.Codec.ULAW) {
            int size = ((level / 2 + 0x84) << segment) - 0x84;
            return (short) ((bits & 0x80) == 0 ? size : -size);
        }
        int size = segment == 0 ? level + 8 : (level + 0x108) << (segment - 1);
        return (short) ((bits & 0x80) == 0 ? -size : size);
    }

    /**
     * About how many bits a sample would take if the bytes were of this law and were then compressed. Under the wrong
     * law sound is louder and rougher than its steps account for, so the law with the lower figure is the right one.
     */
    static double surprise(Sound.Codec law, byte[] bytes, int start, int end) {
        double level = 0;
        double change = 0;
        double stepBits = 0;
        int last = decode(law, bytes[start]);
        for (int at = start; at < end; at++) {
            int sample = decode(law, bytes[at]);
            int segment = bits(law, bytes[at]) >> 4 & 7;
            level += Math.abs(sample);
            change += Math.abs(sample - last);
            stepBits += 3 + (law == Sound.Codec.ULAW ? segment : Math.max(segment, 1));
            last = sample;
        }
        int count = end - start;
        return Math.log((level / count + 8) * (change / count + 8)) / Math.log(4) - stepBits / count;
    }

    private static int bits(Sound.Codec law, byte code) {
        return (code ^ (law == Sound.Codec.ULAW ? 0xff : 0x55)) & 0xff;
    }
}
