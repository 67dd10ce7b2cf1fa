package tributary.node.internal.panel;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import tributary.device.internal.panel.Bitmap;

/** Writes a two-colour PNG. ImageIO would load the desktop's native libraries into every node for it. */
final class Png {
    private static final byte[] SIGNATURE = HexFormat.of().parseHex("89504e470d0a1a0a");
    private static final byte ONE_BIT = 1;
    private static final byte PALETTE = 3;
    private static final int NO_FILTER = 0;

    private Png() {}

    static byte[] of(Bitmap bitmap, boolean dimmed) {
        var header = ByteBuffer.allocate(13).putInt(Bitmap.WIDTH).putInt(Bitmap.HEIGHT);
        var png = new ByteArrayOutputStream();
        png.writeBytes(SIGNATURE);
        png.writeBytes(chunk("IHDR", header.put(ONE_BIT).put(PALETTE).array()));
        png.writeBytes(chunk("PLTE", HexFormat.of().parseHex(dimmed ? "000000909090" : "000000ffffff")));
        png.writeBytes(chunk("IDAT", deflatedRows(bitmap)));
        png.writeBytes(chunk("IEND", new byte[0]));
        return png.toByteArray();
    }

    private static byte[] deflatedRows(Bitmap bitmap) {
        var deflated = new ByteArrayOutputStream();
        try (var rows = new DeflaterOutputStream(deflated)) {
            for (int y = 0; y < Bitmap.HEIGHT; y++) {
                var row = new byte[Bitmap.WIDTH / 8];
                for (int x = 0; x < Bitmap.WIDTH; x++) {
                    row[x / 8] |= (byte) (bitmap.isLit(x, y) ? 0x80 >> (x % 8) : 0);
                }
                rows.write(NO_FILTER);
                rows.write(row);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return deflated.toByteArray();
    }

    private static byte[] chunk(String type, byte[] data) {
        var chunk = ByteBuffer.allocate(12 + data.length);
        chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
        var crc = new CRC32();
        crc.update(chunk.array(), 4, 4 + data.length);
        return chunk.putInt((int) crc.getValue()).array();
    }
}
