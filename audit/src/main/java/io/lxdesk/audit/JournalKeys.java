package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lxdesk.audit.internal.Keyring;
import io.lxdesk.spi.OwnerOnly;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;

/**
 * The AES-256 keys of an encrypted journal, by id. The newest encrypts, and the others read older records. Immutable;
 * any thread may use one. Errors quote no key.
 */
public final class JournalKeys {
    private static final String FIRST_LINE = "lxdesk-journal-keys 1";
    private static final int KEY_SIZE = 32;

    final Keyring ring;

    private JournalKeys(Keyring ring) {
        this.ring = ring;
    }

    /** The id is 1 to 32 letters, digits, dots, dashes and underscores. The key has 32 bytes, and is copied. */
    public static JournalKeys of(String id, byte[] key) {
        return new JournalKeys(Keyring.NONE).with(id, key);
    }

    /** These keys and a newer one. */
    public JournalKeys with(String id, byte[] key) {
        return new JournalKeys(ring.with(id, key));
    }

    /** Reads what {@link #addTo} wrote. Throws {@link IllegalArgumentException}, naming the line, if it is not that. */
    public static JournalKeys load(Path file) throws IOException {
        List<String> lines = KeyText.read(file).lines().map(String::strip).toList();
        if (lines.isEmpty() || !lines.get(0).equals(FIRST_LINE)) {
            throw new IllegalArgumentException(file + " line 1: expected '" + FIRST_LINE + "'");
        }
        Keyring ring = Keyring.NONE;
        for (int i = 1; i < lines.size(); i++) {
            String[] parts = lines.get(i).split("\\s+", -1);
            try {
                if (parts.length == 2 && parts[1].matches("[0-9a-fA-F]{64}")) {
                    ring = ring.with(parts[0], HexFormat.of().parseHex(parts[1]));
                } else if (!lines.get(i).isEmpty()) {
                    throw new IllegalArgumentException("expected an id and 64 hex digits");
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(file + " line " + (i + 1) + ": " + e.getMessage(), e);
            }
        }
        if (ring.current().isEmpty()) {
            throw new IllegalArgumentException(file + ": it holds no key");
        }
        return new JournalKeys(ring);
    }

    /** Adds a new random key to the file, which is made for its owner alone if it is absent, and returns them all. */
    public static JournalKeys addTo(Path file, String id) throws IOException {
        boolean exists = Files.exists(file);
        Keyring before = exists ? load(file).ring : Keyring.NONE;
        if (before.has(id)) {
            throw new IllegalArgumentException(file + ": it has a key '" + id + "' already");
        }
        byte[] key = new byte[KEY_SIZE];
        new SecureRandom().nextBytes(key);
        JournalKeys keys = new JournalKeys(before.with(id, key));
        String line = id + " " + HexFormat.of().formatHex(key) + "\n";
        if (exists) {
            // Appended, so that no failure can cost an older key.
            String text = KeyText.read(file).endsWith("\n") ? line : "\n" + line;
            Files.writeString(file, text, StandardOpenOption.APPEND, StandardOpenOption.SYNC);
        } else {
            OwnerOnly.create(file, (FIRST_LINE + "\n" + line).getBytes(US_ASCII));
        }
        return keys;
    }

    /** The id of the key that encrypts. */
    public String newestId() {
        return ring.current();
    }

    @Override
    public String toString() {
        return "JournalKeys[newest " + newestId() + "]";
    }
}
