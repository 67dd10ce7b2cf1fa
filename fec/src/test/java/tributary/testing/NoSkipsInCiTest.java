package tributary.testing;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

class NoSkipsInCiTest {
    static class AbortedTest {
        @Test
        void test() {
            abort("needs a browser");
        }
    }

    static class AbortedClass {
        @BeforeAll
        static void start() {
            abort("needs a browser");
        }

        @Test
        void test() {}
    }

    static class DisabledTest {
        @Test
        @Disabled("needs a browser")
        void test() {}
    }

    @ParameterizedTest
    @ValueSource(classes = {AbortedTest.class, AbortedClass.class, DisabledTest.class})
    void aSkipFailsTheRunOnlyInCi(Class<?> tests) {
        assertThatThrownBy(() -> run(tests, true)).hasMessageContaining("needs a browser");
        assertThatCode(() -> run(tests, false)).doesNotThrowAnyException();
    }

    private static void run(Class<?> tests, boolean inCi) {
        LauncherConfig config = LauncherConfig.builder()
                .enableLauncherSessionListenerAutoRegistration(false)
                .addLauncherSessionListeners(new NoSkipsInCi(inCi))
                .build();
        try (LauncherSession session = LauncherFactory.openSession(config)) {
            session.getLauncher()
                    .execute(LauncherDiscoveryRequestBuilder.request()
                            .selectors(selectClass(tests))
                            .filters(EngineFilter.includeEngines("junit-jupiter"))
                            .build());
        }
    }
}
