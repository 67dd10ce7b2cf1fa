package tributary.media.internal.map;

import ch.poole.geo.pmtiles.Constants;
import ch.poole.geo.pmtiles.Reader;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import tributary.protocol.internal.pmtiles.PmtilesCheck;

/** One open PMTiles file that has been checked. */
final class TileArchive implements Closeable {
    private static final Map<Byte, String> MEDIA_TYPES = Map.of(
            Constants.TYPE_MVT, "application/vnd.mapbox-vector-tile",
            Constants.TYPE_PNG, "image/png",
            Constants.TYPE_JPEG, "image/jpeg",
            Constants.TYPE_WEBP, "image/webp",
            Constants.TYPE_AVIF, "image/avif");
    private static final int MAX_ZOOM = 24;
    private static final int MAX_TEXT = 300;
    private static final int CACHED_LEAVES = 4;

    private final Reader reader;
    private final String mediaType;
    private final MapInfo info;

    private TileArchive(Reader reader, Path file) throws IOException {
        this.reader = reader;
        String type = MEDIA_TYPES.get(reader.getTileType());
        if (type == null) {
            throw new IOException("its tiles are not MVT, PNG, JPEG, WebP or AVIF");
        }
        if (reader.getTileCompression() > Constants.COMPRESSION_GZIP) {
            throw new IOException("its tiles are compressed with Brotli or Zstandard; use gzip or none");
        }
        if (reader.getMinZoom() < 0 || reader.getMinZoom() > reader.getMaxZoom() || reader.getMaxZoom() > MAX_ZOOM) {
            throw new IOException("its zoom levels are not from 0 to " + MAX_ZOOM);
        }
        mediaType = type;
        reader.setLeafDirectoryCacheSize(CACHED_LEAVES);
        JsonNode metadata = metadata(reader);
        double[] bounds = reader.getBounds();
        info = new MapInfo(
                plainText(metadata.path("name")),
                plainText(metadata.path("attribution")),
                reader.getTileType() == Constants.TYPE_MVT,
                reader.getMinZoom(),
                reader.getMaxZoom(),
                new Position(bounds[1], bounds[0]),
                new Position(bounds[3], bounds[2]),
                Files.size(file),
                "%x-%x".formatted(Files.getLastModifiedTime(file).toMillis(), Files.size(file)));
    }

    /** The message of the exception says what is wrong with the file. */
    static TileArchive open(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        try {
            PmtilesCheck.check(channel);
            return new TileArchive(new Reader(channel), file);
        } catch (IOException e) {
            channel.close();
            throw e;
        } catch (RuntimeException e) {
            channel.close();
            throw new IOException("it is damaged", e);
        }
    }

    MapInfo info() {
        return info;
    }

    Optional<OfflineMap.Tile> tile(int zoom, int x, int y) throws IOException {
        if (zoom < info.minZoom() || zoom > info.maxZoom() || x < 0 || y < 0 || Math.max(x, y) >= 1 << zoom) {
            return Optional.empty();
        }
        // Some writers leave the header's compression unknown, so the tile itself is asked.
        return Optional.ofNullable(reader.getTile(zoom, x, y))
                .map(bytes -> new OfflineMap.Tile(
                        mediaType,
                        bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b,
                        ByteBuffer.wrap(bytes)));
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** A map is of use without its name and credit. */
    private static JsonNode metadata(Reader reader) {
        try {
            return new ObjectMapper().readTree(reader.getMetadata());
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }

    /** Credits are commonly HTML links. */
    private static String plainText(JsonNode html) {
        String text = html.asText("")
                .replaceAll("<[^<>]*+>", "")
                .replace("&copy;", "©")
                .replace("&amp;", "&")
                .strip();
        return text.substring(0, Math.min(text.length(), MAX_TEXT));
    }
}
