package tributary.lab.internal.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Prints each check as it is made, and keeps those that failed. */
final class Findings {
    private final List<String> failures = new ArrayList<>();
    private final Map<String, Double> longestS = new TreeMap<>();
    private final long startNs = System.nanoTime();
    private String fault = "start";
    private int checks;

    void begin(String fault) {
        this.fault = fault;
        System.out.printf(Locale.ROOT, "%4.0f s  %s%n", (System.nanoTime() - startNs) / 1e9, fault);
    }

    void note(String text) {
        System.out.println("             " + text);
    }

    void check(boolean passed, String claim) {
        checks++;
        System.out.println((passed ? "        ok   " : "        FAIL ") + claim);
        if (!passed) {
            failures.add(fault + ": " + claim);
        }
    }

    /** Checks how long something took to return; infinity if it never did. */
    void checkReturn(String whose, String what, double tookS, double limitS) {
        longestS.merge(what, tookS, Math::max);
        String outcome = Double.isFinite(tookS) ? String.format(Locale.ROOT, "after %.2f s", tookS) : "never";
        check(
                tookS <= limitS,
                String.format(Locale.ROOT, "%s's %s is back within %.0f s: %s", whose, what, limitS, outcome));
    }

    List<String> failures() {
        return failures;
    }

    void summarise() {
        System.out.println();
        longestS.forEach((what, tookS) -> System.out.printf(Locale.ROOT, "Longest wait for %s: %.2f s%n", what, tookS));
        System.out.println(checks + " checks, of which " + failures.size() + " failed");
        failures.forEach(failure -> System.out.println("  " + failure));
    }
}
