package tributary.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * With {@code CI=true}, fails a run in which a test was disabled or gave up on an assumption. Surefire's reports would
 * not show a class that gives up before its first test. The root pom puts this on every module's test class path.
 */
public final class NoSkipsInCi implements LauncherSessionListener, TestExecutionListener {
    private final boolean inCi;
    private final List<String> skipped = new CopyOnWriteArrayList<>();

    public NoSkipsInCi() {
        this("true".equals(System.getenv("CI")));
    }

    NoSkipsInCi(boolean inCi) {
        this.inCi = inCi;
    }

    @Override
    public void launcherSessionOpened(LauncherSession session) {
        session.getLauncher().registerTestExecutionListeners(this);
    }

    @Override
    public void executionSkipped(TestIdentifier test, String reason) {
        skipped.add(test.getUniqueId() + ": " + reason);
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
            executionSkipped(
                    test, result.getThrowable().map(Throwable::getMessage).orElse("aborted"));
        }
    }

    @Override
    public void launcherSessionClosed(LauncherSession session) {
        if (inCi && !skipped.isEmpty()) {
            throw new IllegalStateException(
                    "With CI=true, every test must run. Skipped:\n" + String.join("\n", skipped));
        }
    }
}
