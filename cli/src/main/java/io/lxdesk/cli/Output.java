package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What standard output leads to.
 *
 * @param rows a terminal's height; zero for anything else
 */
record Output(boolean isPipe, int rows) {
    static final Output FILE = new Output(false, 0);
    static final Output PIPE = new Output(true, 0);

    private static final int DEFAULT_ROWS = 24;
    private static final int TYPE_MASK = 0xF000;
    private static final int FIFO = 0x1000;
    private static final int DEVICE = 0x2000;
    private static final int SOCKET = 0xC000;

    boolean isTerminal() {
        return rows > 0;
    }

    /** When in doubt it is a file, which gets no escape codes and whose failure is reported. */
    static Output detect() {
        int type = typeOf("/dev/stdout");
        if (type == FIFO || type == SOCKET) {
            return PIPE;
        }
        // The console alone would not do: Java 22 to 24 have one even when the output is redirected.
        @SuppressWarnings("SystemConsoleNull")
        boolean terminal = type == DEVICE && System.console() != null && !"dumb".equals(System.getenv("TERM"));
        return terminal ? new Output(false, height()) : FILE;
    }

    /** Whether somebody is likely to be watching standard error. */
    static boolean errorIsTerminal() {
        return typeOf("/dev/stderr") == DEVICE && !"dumb".equals(System.getenv("TERM"));
    }

    private static int typeOf(String stream) {
        try {
            return (int) Files.getAttribute(Path.of(stream), "unix:mode") & TYPE_MASK;
        } catch (IOException | UnsupportedOperationException e) {
            return 0;
        }
    }

    private static int height() {
        try {
            Process stty = new ProcessBuilder("stty", "size")
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try (InputStream in = stty.getInputStream()) {
                Matcher size = Pattern.compile("([1-9][0-9]{0,3}) ").matcher(new String(in.readAllBytes(), UTF_8));
                return size.lookingAt() ? Integer.parseInt(size.group(1)) : DEFAULT_ROWS;
            }
        } catch (IOException e) {
            return DEFAULT_ROWS;
        }
    }
}
