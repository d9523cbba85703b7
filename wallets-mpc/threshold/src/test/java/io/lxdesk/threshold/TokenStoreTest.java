package io.lxdesk.threshold;

import static io.lxdesk.threshold.Stores.CHEAP;
import static io.lxdesk.threshold.Stores.FROZEN_TOKEN_KEY;
import static io.lxdesk.threshold.Stores.assertFrozen;
import static io.lxdesk.threshold.Stores.assertHolds;
import static io.lxdesk.threshold.Stores.assertRefused;
import static io.lxdesk.threshold.Stores.file;
import static io.lxdesk.threshold.Stores.fill;
import static io.lxdesk.threshold.Stores.frozen;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.AuthProvider;
import java.security.KeyStore;
import java.security.Provider;
import java.security.Security;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stores under SoftHSM, whose library reads its settings once in a process. So no other class here may load it. */
class TokenStoreTest {
    private static final String PIN = "pin-271828";
    private static final String SETTINGS = System.getenv().getOrDefault("SOFTHSM2_CONF", "");
    private static final Path LIBRARY = Path.of("/usr/lib/softhsm/libsofthsm2.so");
    private static final Path TOOL = Path.of("/usr/bin/softhsm2-util");

    @TempDir
    static Path tokens;

    private static AuthProvider inspector;

    @TempDir
    Path directory;

    /** Before each, so that every test is reported as skipped, with the reason. */
    @BeforeEach
    void makeToken() throws Exception {
        assumeTrue(Files.exists(LIBRARY) && Files.exists(TOOL), "Debian's softhsm2 is not installed");
        assumeTrue(SETTINGS.endsWith("test-softhsm2.conf"), "run it through Maven, which sets SOFTHSM2_CONF");
        if (inspector == null) {
            Files.writeString(Path.of(SETTINGS), "directories.tokendir = " + tokens + "\nlog.level = ERROR\n");
            Process tool = new ProcessBuilder(
                            TOOL.toString(), "--init-token", "--free", "--label", "test", "--pin", PIN, "--so-pin", PIN)
                    .redirectErrorStream(true)
                    .start();
            String output = new String(tool.getInputStream().readAllBytes(), UTF_8);
            assertThat(tool.waitFor()).as(output).isZero();
            inspector = provider(false);
        }
    }

    @Test
    void makesAKeyThatStaysOnTheTokenAndOutlivesTheProcess() throws Exception {
        String identity = fill(directory, token("made"));

        assertHolds(directory, token("made"), identity);
        try (StoreProcess child = new StoreProcess("token", directory, LIBRARY.toString(), "made", PIN)) {
            assertThat(child.readLine()).isEqualTo(identity);
        }
        try {
            // Java 17 prints the size in bytes, and calls them bits.
            assertThat(login(inspector).getKey("made", null).toString())
                    .containsPattern(" (256|32) bits.*unextractable");
        } finally {
            inspector.logout();
        }
    }

    @Test
    void rotatesBetweenPassphraseAndTokenKeys() throws IOException {
        String identity = fill(directory, CHEAP);
        KeyProtection old = CHEAP;
        for (KeyProtection next : List.of(token("first"), token("second"), CHEAP)) {
            KeyProtection retired = old;
            try (ShareStore store = ShareStore.open(directory, retired)) {
                store.rotate(next);
            }
            assertHolds(directory, next, identity);
            assertRefused(file(directory), "", () -> ShareStore.open(directory, retired));
            old = next;
        }
    }

    @Test
    void backsUpFromOneKeyAndRestoresUnderANewOne(@TempDir Path elsewhere) throws IOException {
        String identity = fill(elsewhere, token("lost"));
        RecoveryKey key = RecoveryKey.generate();
        ShareStore.backup(elsewhere, token("lost"), key.publicKey(), elsewhere.resolve("backup"));

        ShareStore.restore(directory, token("spare"), elsewhere.resolve("backup"), key)
                .close();

        assertHolds(directory, token("spare"), identity);
        assertRefused(file(directory), "key 'lost' does not open it", () -> ShareStore.open(directory, token("lost")));
    }

    @Test
    void refusesAWrongPinEvenJustAfterTheRightOne() throws IOException {
        String identity = fill(directory, token("pin"));
        KeyProtection wrong = KeyProtection.pkcs11(LIBRARY, 0, "pin", "not the pin".toCharArray());

        assertRefused(file(directory), "the PIN is wrong", () -> ShareStore.open(directory, wrong));
        try (ShareStore store = ShareStore.open(directory, token("pin"))) {
            assertRefused(file(directory), "the PIN is wrong", () -> store.rotate(wrong));
        }

        assertHolds(directory, token("pin"), identity);
        assertThat(wrong).hasToString("KeyProtection[the token in slot 0 of " + LIBRARY + "]");
    }

    @Test
    void openingNeverMakesAKey() throws Exception {
        fill(directory, token("present"));

        assertRefused(file(directory), "has no key 'absent'", () -> ShareStore.open(directory, token("absent")));

        try {
            assertThat(Collections.list(login(inspector).aliases()))
                    .contains("present")
                    .doesNotContain("absent");
        } finally {
            inspector.logout();
        }
    }

    @Test
    void opensTheFrozenStore() throws Exception {
        importKey(inspector, "frozen");
        Files.write(file(directory), frozen("token.bin"));

        try (ShareStore store = ShareStore.open(directory, token("frozen"))) {
            assertFrozen(store);
        }
    }

    @Test
    void refusesAKeyThatCanBeReadOffTheToken() throws Exception {
        importKey(provider(true), "readable");

        assertRefused(
                file(directory),
                "not a non-extractable AES key",
                () -> ShareStore.create(directory, token("readable")));

        assertThat(file(directory)).doesNotExist();
    }

    @Test
    void namesALibraryOrSlotThatCannotBeUsed() throws IOException {
        Path text = Files.writeString(directory.resolve("not a library.so"), "x".repeat(100));
        char[] pin = PIN.toCharArray();
        Map<String, KeyProtection> causes = Map.of(
                "there is no PKCS#11 library",
                KeyProtection.pkcs11(directory.resolve("none.so"), 0, "k", pin),
                "cannot load the token in slot 0 of " + text,
                KeyProtection.pkcs11(text, 0, "k", pin),
                "cannot load the token in slot 9",
                KeyProtection.pkcs11(LIBRARY, 9, "k", pin),
                "the token in slot 1",
                KeyProtection.pkcs11(LIBRARY, 1, "k", pin));

        causes.forEach((cause, protection) ->
                assertRefused(file(directory), cause, () -> ShareStore.create(directory, protection)));

        assertThatIllegalArgumentException().isThrownBy(() -> KeyProtection.pkcs11(Path.of("a\"b"), 0, "k", pin));
        assertThatIllegalArgumentException().isThrownBy(() -> KeyProtection.pkcs11(LIBRARY, -1, "k", pin));
        assertThatIllegalArgumentException().isThrownBy(() -> KeyProtection.pkcs11(LIBRARY, 0, " ", pin));
        assertThatIllegalArgumentException().isThrownBy(() -> KeyProtection.pkcs11(LIBRARY, 0, "k", new char[0]));
    }

    private static KeyProtection token(String label) {
        return KeyProtection.pkcs11(LIBRARY, 0, label, PIN.toCharArray());
    }

    private static AuthProvider provider(boolean readable) {
        return (AuthProvider) Security.getProvider("SunPKCS11").configure("""
                --name = test
                library = %s
                slotListIndex = 0
                attributes(*, CKO_SECRET_KEY, *) = {
                  CKA_SENSITIVE = %b
                  CKA_EXTRACTABLE = %b
                }
                """.formatted(LIBRARY, !readable, readable));
    }

    private static KeyStore login(Provider provider) throws Exception {
        KeyStore keys = KeyStore.getInstance("PKCS11", provider);
        keys.load(null, PIN.toCharArray());
        return keys;
    }

    private static void importKey(AuthProvider provider, String label) throws Exception {
        try {
            login(provider)
                    .setEntry(label, new KeyStore.SecretKeyEntry(new SecretKeySpec(FROZEN_TOKEN_KEY, "AES")), null);
        } finally {
            provider.logout();
        }
    }
}
