package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md, checked on the compiled classes. */
class ModuleRulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("io/lxdesk/testing/"))
            .importPackages("io.lxdesk");
    private static final String[] CORE = {"io.lxdesk", "io.lxdesk.spi", "io.lxdesk.signing", "io.lxdesk.internal.."};
    private static final List<String> LIBRARIES =
            List.of("ws", "zap", "policy", "audit", "cache", "threshold", "custody", "metrics");
    private static final List<String> OTHERS = List.of("postgres", "sandbox", "cli", "examples");

    private static String moduleOf(JavaClass type) {
        String first = (type.getBaseComponentType().getPackageName() + ".")
                .replaceFirst("^io\\.lxdesk\\.", "")
                .split("\\.", -1)[0];
        return List.of("", "spi", "signing", "internal").contains(first) ? "core" : first;
    }

    private static Stream<Dependency> betweenModules() {
        return CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use ->
                        use.getTargetClass().getBaseComponentType().getName().startsWith("io.lxdesk."))
                .filter(use -> !moduleOf(use.getOriginClass()).equals(moduleOf(use.getTargetClass())));
    }

    @Test
    void everyModuleIsCovered() {
        assertThat(CLASSES.stream().map(ModuleRulesTest::moduleOf).distinct())
                .containsExactlyInAnyOrderElementsOf(Stream.of(List.of("core"), LIBRARIES, OTHERS)
                        .flatMap(List::stream)
                        .toList());
    }

    @Test
    void librariesUseOnlyTheCoreAndTheCoreAndTheSandboxUseNothing() {
        assertThat(betweenModules()
                        .filter(use -> !List.of("cli", "examples").contains(moduleOf(use.getOriginClass())))
                        .map(use -> moduleOf(use.getOriginClass()) + " uses " + moduleOf(use.getTargetClass()))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                LIBRARIES.stream().map(library -> library + " uses core"),
                                Stream.of("postgres uses core", "postgres uses policy"))
                        .toList());
    }

    @Test
    void noModuleUsesAnothersInternalsButForTheSharedFileReaders() {
        assertThat(betweenModules()
                        .filter(use -> use.getTargetClass().getPackageName().contains(".internal"))
                        .map(use -> moduleOf(use.getOriginClass()) + " uses "
                                + use.getTargetClass().getPackageName())
                        .distinct())
                .containsExactly("cli uses io.lxdesk.policy.internal.input");
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.getPackageName().contains(".internal"))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
                .isNotEmpty()
                .noneMatch(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getPackageName().contains(".internal")));
    }

    @Test
    void noPublicTypeExtendsAnInternalOne() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.getPackageName().contains(".internal"))
                        .flatMap(type -> type.getAllClassesSelfIsAssignableTo().stream())
                        .map(JavaClass::getName))
                .contains("io.lxdesk.spi.Dialect")
                .noneMatch(name -> name.contains(".internal."));
    }

    @Test
    void onlyTheJournalTouchesChronicle() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage("io.lxdesk.audit.internal..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("net.openhft.chronicle..")
                .check(CLASSES);
    }

    @Test
    void onlyTheMetricsModuleTouchesPrometheus() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage("io.lxdesk.metrics..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.prometheus..")
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({"net.openhft.affinity.., Pinning", "io.netty.channel.uring.., Sockets$Uring"})
    void oneClassTouchesEachOptionalLibrary(String library, String user) {
        ArchRuleDefinition.noClasses()
                .that()
                .doNotHaveFullyQualifiedName("io.lxdesk.internal." + user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }

    @Test
    void theCoreKnowsNoWireProtocol() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.netty.handler.codec..")
                .check(CLASSES);
    }

    @Test
    void noAmountBecomesADouble() {
        ArchRuleDefinition.noClasses()
                .should()
                .callMethod(BigDecimal.class, "doubleValue")
                .orShould()
                .callMethod(Double.class, "parseDouble", String.class)
                .orShould()
                .callConstructor(BigDecimal.class, double.class)
                .check(CLASSES);
    }
}
