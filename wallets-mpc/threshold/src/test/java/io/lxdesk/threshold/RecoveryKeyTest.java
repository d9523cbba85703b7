package io.lxdesk.threshold;

import static io.lxdesk.threshold.Stores.CHEAP;
import static io.lxdesk.threshold.Stores.assertRefused;
import static io.lxdesk.threshold.Stores.fill;
import static io.lxdesk.threshold.Stores.frozen;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryKeyTest {
    private final RecoveryKey key = RecoveryKey.generate();

    @TempDir
    Path directory;

    @Test
    void loadsWhatItSavedAndNeverReplacesIt() throws IOException {
        Path saved = directory.resolve("key");
        key.saveUnencrypted(saved);
        RecoveryKey other = RecoveryKey.generate();

        assertRefused(saved, "already exists", () -> other.saveUnencrypted(saved));

        assertThat(RecoveryKey.load(saved).publicKey())
                .isEqualTo(key.publicKey())
                .isNotEqualTo(other.publicKey())
                .matches("1:lxdesk-recovery-public:[A-Za-z0-9+/]+=");
        assertThat(key).hasToString("RecoveryKey[redacted]");
    }

    @Test
    void refusesASecretKeyWithAnyByteChangedOrCut() throws IOException {
        Path saved = directory.resolve("key");
        byte[] good = frozen("throwaway-recovery.key");
        for (int i = 0; i < good.length - 1; i++) {
            byte[] changed = good.clone();
            changed[i] ^= 1;
            for (byte[] bad : List.of(changed, Arrays.copyOf(good, i))) {
                Files.write(saved, bad);
                assertRefused(saved, "recovery secret key", () -> RecoveryKey.load(saved));
            }
        }
        good[0] = '2';
        Files.write(saved, good);
        assertRefused(saved, "version 2, which needs a later release", () -> RecoveryKey.load(saved));
        Files.writeString(saved, key.publicKey());
        assertRefused(saved, "not a recovery secret key", () -> RecoveryKey.load(saved));
    }

    @Test
    void backsUpOnlyToASoundPublicKey() throws Exception {
        fill(directory, CHEAP);
        Path backup = directory.resolve("backup");
        StringBuilder miscopied = new StringBuilder(key.publicKey());
        miscopied.setCharAt(1620, miscopied.charAt(1620) == 'A' ? 'B' : 'A');
        byte[] outOfRange = new byte[1216];
        Arrays.fill(outOfRange, (byte) 0xFF);
        Map<String, String> causes = Map.of(
                "",
                "what was given is not a recovery public key",
                new String(frozen("throwaway-recovery.key"), US_ASCII),
                "what was given is not a recovery public key",
                miscopied.toString(),
                "the recovery public key is damaged",
                key.publicKey() + "AAAA",
                "the recovery public key is damaged",
                line(outOfRange),
                "the recovery public key is not a valid X-Wing key",
                line(new byte[1216]),
                "the recovery public key is not a valid X-Wing key");

        causes.forEach((text, cause) -> assertThatThrownBy(() -> ShareStore.backup(directory, CHEAP, text, backup))
                .isInstanceOf(IOException.class)
                .hasMessage(backup + ": not written: " + cause));

        assertThat(backup).doesNotExist();
    }

    private static String line(byte[] publicKey) throws GeneralSecurityException {
        return "1:lxdesk-recovery-public:"
                + Base64.getEncoder().encodeToString(Arrays.copyOf(ReferenceReader.withChecksum(publicKey), 1220));
    }
}
