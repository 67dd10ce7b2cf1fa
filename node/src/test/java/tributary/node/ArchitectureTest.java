package tributary.node;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> MODULES = List.of(
            "tributary.fec..", "tributary.protocol..", "tributary.config..", "tributary.actors..", "tributary.node..");

    private static JavaClasses program;

    @BeforeAll
    static void readTheProgram() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        program = new ClassFileImporter()
                .withImportOption(location -> !location.contains("/test-classes/") && !location.contains("-tests.jar"))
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
