package tributary.protocol.internal.rtsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads requests from a connection's bytes, and passes over the RTCP that a player sends between them (RFC 2326, 10.12).
 * Netty's RTSP decoder knows nothing of those frames, and they are most of the work.
 */
public final class RtspReader {
    public static final int MAX_HEAD_BYTES = 8192;
    public static final byte FRAME_MARK = '$';
    public static final int FRAME_HEADER_BYTES = 4;
    private static final Pattern HEAD_END = Pattern.compile("\\n\\r?\\n");
    private static final Pattern REQUEST_LINE = Pattern.compile("([A-Z_]{1,20}) ([!-~]+) RTSP/1\\.0");
    private static final Pattern LENGTH = Pattern.compile("[0-9]{1,5}");

    private final ByteBuffer in = ByteBuffer.allocate(MAX_HEAD_BYTES);
    private int toSkip;

    /** To be filled by the caller. There is room in it whenever {@link #next} has answered null. */
    public ByteBuffer buffer() {
        return in;
    }

    /** Null until a whole request has come. After an exception the connection is of no more use. */
    public @Nullable RtspRequest next() throws RtspException {
        in.flip();
        try {
            while (in.hasRemaining()) {
                byte first = in.get(in.position());
                if (toSkip > 0) {
                    int skipped = Math.min(toSkip, in.remaining());
                    in.position(in.position() + skipped);
                    toSkip -= skipped;
                } else if (first == '\r' || first == '\n') {
                    in.get();
                } else if (first != FRAME_MARK) {
                    return request();
                } else if (in.remaining() >= FRAME_HEADER_BYTES) {
                    toSkip = in.getInt() & 0xffff;
                } else {
                    break;
                }
            }
            return null;
        } finally {
            in.compact();
        }
    }

    private @Nullable RtspRequest request() throws RtspException {
        String text = ISO_8859_1.decode(in.duplicate()).toString();
        Matcher end = HEAD_END.matcher(text);
        if (!end.find()) {
            if (text.length() == MAX_HEAD_BYTES) {
                throw malformed("a request may have " + MAX_HEAD_BYTES + " bytes before its body");
            }
            return null;
        }
        in.position(in.position() + end.end());
        List<String> lines = text.substring(0, end.start()).lines().toList();
        Matcher start = REQUEST_LINE.matcher(lines.get(0));
        if (!start.matches()) {
            throw malformed("this port speaks RTSP 1.0");
        }
        Map<String, String> headers = new HashMap<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] parts = line.split(":", 2);
            if (parts.length == 2) {
                headers.merge(
                        parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip(), (old, added) -> old + "," + added);
            }
        }
        String length = headers.getOrDefault("content-length", "0");
        if (!LENGTH.matcher(length).matches()) {
            throw malformed("Content-Length is not a number below 100000");
        }
        toSkip = Integer.parseInt(length);
        return new RtspRequest(start.group(1), start.group(2), Map.copyOf(headers));
    }

    private static RtspException malformed(String message) {
        return new RtspException(RtspResponse.Status.BAD_REQUEST, message);
    }
}
