package tributary.node.internal.doctor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tributary.dataplane.internal.support.Problem;

/**
 * One thing that the doctor looked at.
 *
 * @param remedy what to do; empty when all is well
 */
record Finding(Level level, String topic, String text, String remedy) {
    enum Level {
        OK,
        WARN,
        FAIL
    }

    static Finding ok(String topic, String text) {
        return new Finding(Level.OK, topic, text, "");
    }

    static Finding warn(String topic, String text, String remedy) {
        return new Finding(Level.WARN, topic, text, remedy);
    }

    static Finding fail(String topic, String text, String remedy) {
        return new Finding(Level.FAIL, topic, text, remedy);
    }

    static Finding of(String topic, Problem problem) {
        return fail(topic, problem.text(), problem.remedy());
    }

    /** The role repeats the problems of its parts, without their remedies. */
    static List<Finding> withoutRepeats(List<Finding> findings) {
        Map<String, Finding> byText = new LinkedHashMap<>();
        findings.forEach(finding -> byText.merge(
                finding.text(), finding, (first, again) -> first.remedy().isEmpty() ? again : first));
        return List.copyOf(byText.values());
    }

    String inWords() {
        String line = String.format(Locale.ROOT, "%-4s  %-8s  %s", level == Level.OK ? "ok" : level, topic, text);
        return remedy.isEmpty() ? line : line + "\n                -> " + remedy;
    }
}
