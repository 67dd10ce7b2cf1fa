package tributary.media.internal.stream;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A UDP output as users write it: {@code HOST:PORT}, or {@code HOST:PORT?mtu=1200} for video cut to size. */
public record OutputSpec(String host, int port, OptionalInt mtu) {
    private static final int SMALLEST_MTU = 256;
    private static final int LARGEST_MTU = 9000;
    private static final Pattern FORM =
            Pattern.compile("([\\w.-]{1,253}|\\[[\\p{XDigit}:.]{2,45}]):(\\d{1,5})(?:\\?mtu=(\\d{1,5}))?");

    public static OutputSpec parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not HOST:PORT or HOST:PORT?mtu=BYTES");
        }
        int port = Integer.parseInt(parts.group(2));
        if (port < 1 || port > 65535) {
            throw new IllegalArgumentException("the port of \"" + text + "\" is not from 1 to 65535");
        }
        OptionalInt mtu =
                parts.group(3) == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(parts.group(3)));
        if (mtu.isPresent() && (mtu.getAsInt() < SMALLEST_MTU || mtu.getAsInt() > LARGEST_MTU)) {
            throw new IllegalArgumentException(
                    "the mtu of \"" + text + "\" is not from " + SMALLEST_MTU + " to " + LARGEST_MTU);
        }
        return new OutputSpec(parts.group(1), port, mtu);
    }

    /** For a stream that is not video. */
    public static OutputSpec parseUnchanged(String text) {
        OutputSpec spec = parse(text);
        if (spec.mtu.isPresent()) {
            throw new IllegalArgumentException("\"" + text + "\" has an mtu, but only video can be cut to size");
        }
        return spec;
    }

    /** Whether resolving asks a name server, and so may be slow or fail for a while. */
    boolean needsLookup() {
        return !host.equals("localhost") && !host.startsWith("[") && !host.matches("[\\d.]+");
    }

    public InetSocketAddress resolve() throws UnknownHostException {
        try {
            return new InetSocketAddress(InetAddress.getByName(host), port);
        } catch (UnknownHostException e) {
            throw new UnknownHostException("no address is known for " + host);
        }
    }

    @Override
    public String toString() {
        return host + ":" + port + (mtu.isPresent() ? "?mtu=" + mtu.getAsInt() : "");
    }
}
