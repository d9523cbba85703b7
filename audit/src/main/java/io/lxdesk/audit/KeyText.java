package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file of keys as an editor may have left it. */
final class KeyText {
    private static final int MAX_BYTES = 1 << 20;

    private KeyText() {}

    static String read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IllegalArgumentException(file + ": it is too large to be a file of keys");
            }
            return new String(bytes, UTF_8).replace("\uFEFF", "");
        }
    }
}
