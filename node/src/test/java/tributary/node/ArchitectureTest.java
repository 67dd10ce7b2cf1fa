package tributary.node;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> MODULES = List.of(
            "tributary.fec..",
            "tributary.protocol..",
            "tributary.dataplane..",
            "tributary.media..",
            "tributary.config..",
            "tributary.device..",
            "tributary.actors..",
            "tributary.node..");

    private static final String WAITS = "(java.lang.Thread.(sleep|join)|java.lang.Object.wait|scala.concurrent.Await.*|"
            + "java.util.concurrent.(\\w*Future\\w*.(get|join)|TimeUnit.sleep|CountDownLatch.await|locks.LockSupport.park\\w*))\\(.*";

    private static JavaClasses program;

    @BeforeAll
    static void readTheProgram() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        program = new ClassFileImporter()
                .withImportOption(location ->
                        location.contains("/classes/") || (location.isJar() && !location.contains("-tests.jar")))
                .importPackages("tributary");
    }

    @Test
    void eachModuleDependsOnlyOnThoseBeforeIt() {
        classes().should().resideInAnyPackage(MODULES.toArray(String[]::new)).check(program);
        for (int i = 0; i < MODULES.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(MODULES.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(MODULES.subList(i + 1, MODULES.size()).toArray(String[]::new))
                    .check(program);
        }
    }

    @Test
    void onlyTheTwoLibrariesArePublicOutsideInternalPackages() {
        classes()
                .that()
                .arePublic()
                .should()
                .resideInAnyPackage("tributary.fec..", "tributary.protocol..", "..internal..")
                .check(program);
    }

    @Test
    void theLibrariesKnowNeitherAkkaNorSockets() {
        noClasses()
                .that()
                .resideInAnyPackage("tributary.fec..", "tributary.protocol..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("akka\\..*|javax?\\..*(Socket|SocketChannel|DatagramChannel)")
                .check(program);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("tributary.(**)").should().beFreeOfCycles().check(program);
    }

    @Test
    void packetsMediaAndTheDeviceKnowNothingOfAkka() {
        noClasses()
                .that()
                .resideInAnyPackage("tributary.dataplane..", "tributary.media..", "tributary.device..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("akka..")
                .check(program);
    }

    @Test
    void noActorSleepsOrWaitsForAFuture() {
        noClasses()
                .that(DescribedPredicate.describe("make behaviours", ArchitectureTest::makesBehaviours))
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "it waits", access -> access.getTarget().getFullName().matches(WAITS)))
                .check(program);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(".."))) {
            assertThat(files.filter(file -> file.toString().matches("\\.\\./[^/]+/src/main/java/.*\\.java"))
                            .map(file -> file.resolveSibling("package-info.java"))
                            .distinct())
                    .isNotEmpty()
                    .filteredOn(Files::notExists)
                    .isEmpty();
        }
    }

    private static boolean makesBehaviours(JavaClass type) {
        return type.getEnclosingClass()
                        .filter(ArchitectureTest::makesBehaviours)
                        .isPresent()
                || type.getDirectDependenciesFromSelf().stream()
                        .anyMatch(dependency -> dependency
                                .getTargetClass()
                                .getName()
                                .matches("akka\\..*\\.(Behaviors|ActorContext|AbstractBehavior)"));
    }

    @Test
    void fecDoesNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAPackage("tributary.fec..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.net..", "java.nio.file..", "java.nio.channels..")
                .check(program);
    }

    @Test
    void noHttpServerGoesRoundTheAccessLayer() {
        noClasses()
                .that()
                .resideOutsideOfPackage("tributary.node.internal.api")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("akka\\.http\\.(java|scala)dsl\\.Http|com\\.sun\\.net\\.httpserver\\..*")
                .check(program);
    }
}
