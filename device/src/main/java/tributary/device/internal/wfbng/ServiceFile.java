package tributary.device.internal.wfbng;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code /etc/default/wifibroadcast}, which names the cards. Nothing in it is run. */
final class ServiceFile {
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?:export\\s+)?(\\w+)\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)'|([^#\"']*?))\\s*(?:#.*)?");
    private static final List<String> DETECTED = List.of("$(wfb-nics)", "`wfb-nics`");

    private ServiceFile() {}

    static void translate(String file, String text, Import result) {
        List<String> lines =
                text.lines().map(line -> line.replace('\u00a0', ' ').strip()).toList();
        for (int at = 0; at < lines.size(); at++) {
            var line = new Line(file, at + 1, lines.get(at));
            if (line.text().isEmpty()
                    || line.text().startsWith("#")
                    || line.text().startsWith(";")) {
                continue;
            }
            try {
                translate(line, result);
            } catch (IllegalArgumentException e) {
                result.leave(line, String.valueOf(e.getMessage()));
            }
        }
    }

    private static void translate(Line line, Import result) {
        Matcher parts = ASSIGNMENT.matcher(line.text());
        if (!parts.matches()) {
            throw new IllegalArgumentException("it is not NAME=VALUE");
        }
        String value = parts.group(parts.start(2) >= 0 ? 2 : parts.start(3) >= 0 ? 3 : 4)
                .strip();
        switch (parts.group(1)) {
            case "WFB_NICS" -> cards(value, line, result);
            case "WIFIBROADCAST_CFG" ->
                throw new IllegalArgumentException(
                        "if that is not the file that was read, give it to tributary import");
            case "RTSP_PORT" -> {
                long port = value.matches("\\d{1,9}") ? Long.parseLong(value) : 0;
                result.set("rtsp.port", new Entry(port, line).number(1, Translator.LAST_PORT), line);
            }
            case "RTSP_URI" -> {
                if (!List.of("/wfb", "/main").contains(value)) {
                    throw new IllegalArgumentException("RTSP is served at /wfb and /main");
                }
            }
            default -> throw new IllegalArgumentException("Tributary has no such setting");
        }
    }

    private static void cards(String value, Line line, Import result) {
        if (DETECTED.contains(value)) {
            result.set("radio", "auto", line);
            result.note(
                    "radio = auto keeps one adapter for the mesh if there are several. Name them all in radio to hear the drone on each.");
        } else {
            result.set(
                    "radio",
                    Arrays.stream(value.split("\\s+"))
                            .distinct()
                            .map(name -> "monitor:" + InterfaceNames.check(name))
                            .toList(),
                    line);
        }
    }
}
