package tributary.protocol.internal.sdp;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An {@code m=} line with its attributes (without their {@code a=}), followed by those of the session. */
record MediaSection(String kind, String protocol, List<String> formats, List<String> attributes) {
    Stream<String> values(String name) {
        return after(name + ":");
    }

    Optional<String> value(String name) {
        return values(name).findFirst();
    }

    /** An attribute that is given per format, such as {@code rtpmap}. */
    Optional<String> value(String name, String format) {
        return after(name + ":" + format + " ").findFirst();
    }

    boolean receives() {
        return !attributes.contains("sendonly") && !attributes.contains("inactive");
    }

    String required(String name) throws SdpException {
        return value(name)
                .orElseThrow(() -> new SdpException("The offer's " + kind + " section has no a=" + name + "."));
    }

    private Stream<String> after(String prefix) {
        return attributes.stream()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()).strip())
                .filter(value -> !value.isEmpty());
    }
}
