package tributary.node.internal.doctor;

import java.util.Locale;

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

    String inWords() {
        String line = String.format(Locale.ROOT, "%-4s  %-8s  %s", level == Level.OK ? "ok" : level, topic, text);
        return remedy.isEmpty() ? line : line + "\n                -> " + remedy;
    }
}
