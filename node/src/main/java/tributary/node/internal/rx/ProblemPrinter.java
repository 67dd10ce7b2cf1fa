package tributary.node.internal.rx;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.Map;
import tributary.dataplane.internal.report.RadioReport;

/** Says what is wrong when it changes, not on every report. */
final class ProblemPrinter {
    private final PrintStream err;
    private final Map<String, String> byRadio = new HashMap<>();
    private String aboutStream = "";

    ProblemPrinter(PrintStream err) {
        this.err = err;
    }

    void about(RadioReport radio) {
        if (!radio.problem().equals(byRadio.getOrDefault(radio.name(), ""))) {
            byRadio.put(radio.name(), radio.problem());
            err.println("tributary: "
                    + (radio.present() ? radio.name() + " is back" : "wfb_adapter_missing: " + radio.problem()));
        }
    }

    void aboutStream(String problem) {
        if (!problem.equals(aboutStream) && !problem.isEmpty()) {
            err.println("tributary: cannot decrypt: " + problem);
        }
        aboutStream = problem;
    }
}
