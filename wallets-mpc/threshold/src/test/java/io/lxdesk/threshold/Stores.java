package io.lxdesk.threshold;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.threshold.internal.store.PassphraseWrap;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the store's tests share. */
final class Stores {
    static final String PASSPHRASE = "correct horse battery";
    static final KeyProtection CHEAP = cheap(PASSPHRASE);
    static final byte[] SHARE = "a share that must never be readable".getBytes(US_ASCII);

    /** The frozen files hold the key of RFC 8032's first test, and one other record. */
    static final String FROZEN_IDENTITY = "ed25519:d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";

    static final byte[] FROZEN_TOKEN_KEY = "throwaway token key of 32 bytes.".getBytes(US_ASCII);

    private Stores() {}

    /** With the least work that Argon2 allows. */
    static KeyProtection cheap(String passphrase) {
        return new KeyProtection(new PassphraseWrap(passphrase.toCharArray(), new PassphraseWrap.Cost(8, 1, 1)));
    }

    static Path file(Path directory) {
        return directory.resolve("shares.bin");
    }

    /** Makes a closed store that holds {@link #SHARE}, and returns its identity. */
    static String fill(Path directory, KeyProtection protection) throws IOException {
        try (ShareStore store = ShareStore.create(directory, protection)) {
            store.records().put("key/a", SHARE);
            return store.identity();
        }
    }

    static void assertHolds(Path directory, KeyProtection protection, String identity) throws IOException {
        try (ShareStore store = ShareStore.open(directory, protection)) {
            assertThat(store.identity()).isEqualTo(identity);
            assertThat(store.records().all().get("key/a")).isEqualTo(SHARE);
        }
    }

    static byte[] frozen(String name) throws IOException {
        try (InputStream in = Stores.class.getResourceAsStream("store-v1/" + name)) {
            return in.readAllBytes();
        }
    }

    static void assertFrozen(ShareStore store) {
        assertThat(store.identity()).isEqualTo(FROZEN_IDENTITY);
        assertThat(store.records().all().get("key/frozen")).asString(US_ASCII).isEqualTo("a frozen share");
    }

    static List<String> names(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    /** The message must be one line that starts with the file, and shows no class and no secret. */
    static void assertRefused(Path file, String cause, ThrowingCallable action) {
        assertThatThrownBy(action)
                .isInstanceOf(IOException.class)
                .message()
                .startsWith(file + ": ")
                .contains(cause)
                .doesNotContain("\n", "Exception", PASSPHRASE);
    }
}
