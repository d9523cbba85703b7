package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.LocalKeyWallet;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command in this process, in a directory that {@code init} has set up. */
abstract class Terminal {
    static final String HEADER = "symbol,side,price,quantity\n";
    static final Map<String, String> LOGIN = Map.of("LX_API_KEY", Sandbox.API_KEY, "LX_API_SECRET", Sandbox.API_SECRET);

    @TempDir
    Path dir;

    Map<String, String> environment = LOGIN;

    record Run(int exit, String out, String err) {
        Run exits(int expected) {
            assertThat(exit).as(out + err).isEqualTo(expected);
            return this;
        }

        JsonNode json() throws IOException {
            return new ObjectMapper()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(out);
        }

        void isOneLineSaying(int expectedExit, String text) {
            exits(expectedExit);
            assertThat(out).isEmpty();
            assertThat(err)
                    .hasLineCount(1)
                    .startsWith("lxdesk: ")
                    .contains(text)
                    .doesNotContain("Exception", "canary");
        }
    }

    @BeforeEach
    void init() {
        run("init @").exits(0);
    }

    /** Words are split at spaces, and {@code @} stands for the directory. */
    Run run(String line) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(new Console(new PrintWriter(out), new PrintWriter(err), environment), words(line));
        return new Run(exit, out.toString(), err.toString());
    }

    String[] words(String line) {
        return Stream.of(line.split(" ", -1))
                .map(word -> word.startsWith("@") ? dir + word.substring(1) : word)
                .toArray(String[]::new);
    }

    void write(String name, String text) throws IOException {
        Files.writeString(dir.resolve(name), text);
    }

    void edit(String name, String old, String replacement) throws IOException {
        String text = Files.readString(dir.resolve(name));
        assertThat(text).contains(old);
        write(name, text.replace(old, replacement));
    }

    /** Changes one letter of the journal's first record about ETH-USD. */
    void damageJournal() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(dir.resolve("audit"), "*.cq4");
                RandomAccessFile queue =
                        new RandomAccessFile(files.iterator().next().toFile(), "rw")) {
            byte[] start = new byte[1 << 20];
            queue.read(start);
            queue.seek(new String(start, StandardCharsets.ISO_8859_1).indexOf("ETH-USD"));
            queue.write('B');
        }
    }

    Sandbox externalVenue() throws IOException {
        return externalVenue(Sandbox.builder());
    }

    /** Starts a venue that outlives each command, and points the desk at it. */
    Sandbox externalVenue(Sandbox.Builder builder) throws IOException {
        Sandbox venue = builder.signer(
                        LocalKeyWallet.load(dir.resolve("dev.key")).address().toString())
                .start();
        edit("desk.yaml", "[sandbox]", "[" + venue.url() + "]");
        edit("desk.yaml", "# credentials", "credentials");
        return venue;
    }
}
