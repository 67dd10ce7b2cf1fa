package tributary.node.internal.rx;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.Map;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.RadioReport;

/** Says what is wrong when it changes, not on every report. */
final class ProblemPrinter {
    private final PrintStream err;
    private final Map<String, String> byRadio = new HashMap<>();
    private String aboutStream = "";
    private boolean hearsOtherDrone;

    ProblemPrinter(PrintStream err) {
        this.err = err;
    }

    void about(RadioReport radio) {
        String absence = radio.present() ? "" : radio.problem();
        if (!absence.equals(byRadio.getOrDefault(radio.name(), ""))) {
            byRadio.put(radio.name(), absence);
            err.println("tributary: "
                    + (radio.present() ? radio.name() + " is back" : "wfb_adapter_missing: " + radio.problem()));
        }
    }

    void aboutStream(CombineReport.Stream stream) {
        if (!hearsOtherDrone && !stream.otherDrones().isEmpty()) {
            err.println(
                    "tributary: second_drone: another drone with the same key is on the air; staying with the one that was heard first");
        }
        hearsOtherDrone = !stream.otherDrones().isEmpty();
        String problem = stream.problem();
        if (!problem.equals(aboutStream) && !problem.isEmpty()) {
            err.println("tributary: cannot decrypt: " + problem);
        }
        aboutStream = problem;
    }
}
