package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.cli.web.Controls;
import io.lxdesk.cli.web.JournalSource;
import io.lxdesk.cli.web.PasswordHash;
import io.lxdesk.cli.web.User;
import io.lxdesk.cli.web.UserFile;
import io.lxdesk.cli.web.Users;
import io.lxdesk.cli.web.WebConsole;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code console}. It runs beside whatever trades, and never opens the journal for writing. */
@Command(
        name = "console",
        description = "Serves the web console on loopback until it is stopped.",
        sortOptions = false,
        subcommands = ConsoleUsersCommand.class)
final class ConsoleCommand extends Action {
    private static final int MAX_PORT = 65_535;

    @Option(names = "--config", paramLabel = "FILE", description = "A desk.yaml.")
    @Nullable
    Path config;

    @Option(names = "--journal", paramLabel = "DIR", description = "Or a journal alone, which is only read.")
    @Nullable
    Path journal;

    @Mixin
    ReaderOptions reading = new ReaderOptions();

    @Option(
            names = "--users",
            paramLabel = "FILE",
            description = "The logins. Default: console-users.yaml beside the desk.yaml, or else one viewer whose"
                    + " password is printed.")
    @Nullable
    Path users;

    @Option(
            names = "--metrics",
            paramLabel = "URL",
            description = "The trading process's Prometheus endpoint. Default: the desk's 'metrics'.")
    @Nullable
    String metrics;

    @Option(names = "--port", paramLabel = "N", description = "0 takes a free one. Default: 7420.")
    int port = 7420;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if ((config == null) == (journal == null)) {
            throw new IllegalArgumentException("give either --config FILE or --journal DIR");
        }
        requirePort(port);
        try (Opened opened = new Opened()) {
            WebConsole.Subject subject = config == null ? alone(Objects.requireNonNull(journal)) : desk(config, opened);
            Optional<UserFile> logins = logins();
            String password = PasswordHash.newPassword();
            WebConsole web = start(
                    subject,
                    logins.isPresent()
                            ? logins.get()
                            : Users.only(new User("viewer", Set.of(), PasswordHash.of(password))),
                    port,
                    console);
            opened.accept(web::close);
            if (logins.isEmpty()) {
                console.result("log in as viewer with the password " + password);
            }
            console.result("the console is at " + web.url());
            if (logins.isEmpty() && config != null) {
                console.progress(
                        "That login only views, and ends with this command. For lasting ones, run this and start"
                                + " again: ./lxdesk console users add NAME --role approver,operator --config "
                                + Words.quoted(config));
            }
            console.stop.await();
        }
        return Exit.DONE;
    }

    static void requirePort(int port) {
        if (port < 0 || port > MAX_PORT) {
            throw new IllegalArgumentException("--port: expected a number from 0 to " + MAX_PORT);
        }
    }

    static WebConsole start(WebConsole.Subject subject, Users users, int port, Console console) {
        return new WebConsole(
                subject,
                users,
                port,
                InstantSource.system(),
                line -> console.progress(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + line));
    }

    /** Read once here, so that a mistake in the file is told at the start. */
    private Optional<UserFile> logins() {
        Optional<UserFile> file = Optional.ofNullable(users)
                .or(() -> Optional.ofNullable(config)
                        .map(ConsoleUsersCommand::besideDesk)
                        .filter(beside -> Files.exists(beside, LinkOption.NOFOLLOW_LINKS)))
                .map(UserFile::new);
        file.ifPresent(UserFile::all);
        return file;
    }

    private WebConsole.Subject alone(Path directory) throws IOException {
        if (metrics != null) {
            throw new IllegalArgumentException("--metrics needs --config");
        }
        JournalSource source = source(JournalReader.of(directory));
        try {
            // So that a directory which holds no journal is told at the start.
            source.reader().lastSequence();
        } catch (IllegalStateException | UncheckedIOException damage) {
            console.progress("warning: " + damage.getMessage());
        }
        return new WebConsole.Subject(nameOf(directory), false, null, source, null);
    }

    private JournalSource source(JournalReader base) throws IOException {
        JournalReader reader = reading.applyTo(base);
        return new JournalSource(reader, reader.isAnchored(), RecordText::of);
    }

    private WebConsole.Subject desk(Path file, Opened opened) throws IOException {
        ConsoleDesk desk = new ConsoleDesk(file, console);
        String given = metrics;
        URI endpoint = given == null ? desk.metrics().orElse(null) : Words.at("--metrics", () -> metricsUrl(given));
        Controls controls = desk.controls(() -> cancelAll(file), opened).orElse(null);
        JournalReader reader = desk.journal().orElse(null);
        JournalSource source = reader == null ? null : source(reader);
        List<String> problems = desk.problems();
        problems.forEach(problem -> console.progress("warning: " + problem));
        Path home = file.toAbsolutePath().resolveSibling(".");
        return new WebConsole.Subject(nameOf(home), true, controls, source, endpoint, problems);
    }

    private static URI metricsUrl(String text) {
        URI url = CustodianBlock.url(text);
        if (!List.of("http", "https").contains(String.valueOf(url.getScheme()))
                || url.getHost() == null
                || url.getUserInfo() != null) {
            throw new IllegalArgumentException("expected a URL with no login, such as http://127.0.0.1:9464/metrics");
        }
        return url.getPath().isEmpty() ? url.resolve("/metrics") : url;
    }

    /** With the login alone, so the journal stays free. One at a time, since the venue allows a key few connections. */
    private synchronized void cancelAll(Path file) {
        try {
            VenueCancel.all(file, console, Access.ACCOUNT);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LxException(ErrorCode.CLIENT_CLOSED, "the console is stopping");
        }
    }

    private static String nameOf(Path directory) {
        Path whole = directory.toAbsolutePath().normalize();
        return Objects.requireNonNullElse(whole.getFileName(), whole).toString();
    }
}
