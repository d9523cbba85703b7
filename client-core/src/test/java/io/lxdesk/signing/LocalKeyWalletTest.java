package io.lxdesk.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LocalKeyWalletTest {
    private static final String DIGITS = Vectors.KEY.substring(2);

    private final LocalKeyWallet wallet = LocalKeyWallet.fromHex(Vectors.KEY);
    private Path file;

    @BeforeEach
    void nameTheFile(@TempDir Path folder) {
        file = folder.resolve("dev.key");
    }

    @Test
    void aSavedKeyKeepsItsLeadingZerosAndLoadsAgain() throws IOException {
        String key = "0x" + "0".repeat(63) + "1";
        LocalKeyWallet.fromHex(key).saveUnencrypted(file);

        assertThat(Files.readString(file)).isEqualTo(key + "\n");
        assertThat(LocalKeyWallet.load(file).address()).hasToString("0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void onlyTheOwnerCanReadASavedKey() throws IOException {
        wallet.saveUnencrypted(file);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void savingNeverReplacesAFile() throws IOException {
        Files.writeString(file, "another key");
        assertThatThrownBy(() -> wallet.saveUnencrypted(file)).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(file).hasContent("another key");
    }

    @Test
    void loadsAKeyInUpperCaseWithoutAPrefixAndWithSpaceAround() throws IOException {
        Files.writeString(file, "  " + DIGITS.toUpperCase(Locale.ROOT) + "\r\n");
        assertThat(LocalKeyWallet.load(file).address()).isEqualTo(wallet.address());
    }

    @Test
    void aMissingFileIsAnIoError() {
        assertThatThrownBy(() -> LocalKeyWallet.load(file)).isInstanceOf(NoSuchFileException.class);
    }

    static Stream<String> badKeys() {
        return Stream.of(
                "",
                DIGITS.substring(1),
                DIGITS + "0",
                DIGITS.substring(0, 63) + "g",
                "key=" + DIGITS,
                DIGITS + "\n" + DIGITS,
                DIGITS + "\n".repeat(2000) + DIGITS,
                "0".repeat(64),
                Secp256k1.ORDER.toString(16));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("badKeys")
    void aBadKeyIsRefusedWithoutBeingRepeated(String text) throws IOException {
        String complaint = "not a secp256k1 private key of 64 hex digits";
        Files.writeString(file, text);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> LocalKeyWallet.fromHex(text))
                .withMessage(complaint)
                .withNoCause();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LocalKeyWallet.load(file))
                .withMessage(file + ": " + complaint)
                .havingRootCause()
                .withMessage(complaint);
    }

    @Test
    void printingAWalletShowsOnlyItsAddress() {
        assertThat(wallet)
                .hasToString("LocalKeyWallet[" + Vectors.ORDERS.get("address").asText() + "]");
    }

    @Test
    void generatedKeysDiffer() {
        assertThat(LocalKeyWallet.generate().address())
                .isNotEqualTo(LocalKeyWallet.generate().address());
    }
}
