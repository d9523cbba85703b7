package io.lxdesk.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The machine's own PostgreSQL, on loopback with files of its own. It can be stopped and started again on its port.
 * The user {@code postgres} needs no password, and any other needs its own. For tests, on any thread.
 *
 * <p>It takes its programs from the directory that {@code LXDESK_POSTGRES_BIN} names, or else from {@code PATH}, or
 * else from the newest of Debian's. With none, the test is {@linkplain Programs#missing skipped}.
 */
public final class PostgresServer implements AutoCloseable {
    private static final String SETTING = "LXDESK_POSTGRES_BIN";
    private static final Path DEBIAN = Path.of("/usr/lib/postgresql");
    private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
    // PostgreSQL refuses to run as root.
    private static final String UNPRIVILEGED = "nobody";

    private final Path control = control();
    private final int port = Programs.freePort();
    // Not a @TempDir, whose parents the unprivileged user may be unable to enter.
    private final Path home = Files.createTempDirectory("lxdesk-postgres");
    private final Thread atExit = new Thread(this::remove);

    /** Makes an empty database and starts it. */
    public PostgresServer() throws IOException {
        Runtime.getRuntime().addShutdownHook(atExit);
        if (ROOT) {
            Files.setOwner(
                    home, home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(UNPRIVILEGED));
        }
        control("init", "-o", "-U postgres -A trust -E UTF8 --no-locale --no-sync");
        Files.writeString(
                home.resolve("data/pg_hba.conf"),
                "host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n");
        Files.writeString(
                home.resolve("data/postgresql.conf"),
                String.join(
                        "\n",
                        "listen_addresses = '127.0.0.1'",
                        "port = " + port,
                        "unix_socket_directories = ''",
                        "timezone = 'UTC'",
                        "fsync = off",
                        "synchronous_commit = off\n"),
                StandardOpenOption.APPEND);
        start();
    }

    private static Path control() throws IOException {
        String chosen = System.getenv().getOrDefault(SETTING, "");
        if (!chosen.isEmpty()) {
            Path control = Path.of(chosen, "pg_ctl").toAbsolutePath();
            if (!Files.isExecutable(control)) {
                throw new IOException(SETTING + " names " + chosen + ", which has no pg_ctl");
            }
            return control;
        }
        try (Stream<Path> versions = Files.isDirectory(DEBIAN) ? Files.list(DEBIAN) : Stream.empty()) {
            List<Path> newestFirst = versions.filter(path -> path.toString().matches(".*/[0-9]+"))
                    .sorted(Comparator.comparing(
                            path -> -Integer.parseInt(path.getFileName().toString())))
                    .map(path -> path.resolve("bin"))
                    .toList();
            return Programs.find("pg_ctl", newestFirst)
                    .orElseGet(() ->
                            Programs.missing("no PostgreSQL server: install Debian's postgresql, or set " + SETTING));
        }
    }

    private void control(String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        if (ROOT) {
            Path runuser = Programs.find("runuser", List.of(Path.of("/usr/sbin"), Path.of("/sbin")))
                    .orElseThrow(() -> new IOException("root needs runuser, from util-linux, to start PostgreSQL"));
            command.addAll(List.of(runuser.toString(), "-u", UNPRIVILEGED, "--"));
        }
        command.addAll(List.of(control.toString(), "-D", home.resolve("data").toString(), "-w"));
        command.addAll(List.of(arguments));
        try {
            Programs.run(home, command);
        } catch (IOException e) {
            Path log = home.resolve("log");
            throw Files.exists(log) ? new IOException(e.getMessage() + Files.readString(log), e) : e;
        }
    }

    private boolean isRunning() {
        return Files.exists(home.resolve("data/postmaster.pid"));
    }

    /** Returns when it takes connections. Does nothing if it is running. */
    public synchronized void start() throws IOException {
        if (!isRunning()) {
            control("start", "-l", home.resolve("log").toString());
        }
    }

    /** Ends every connection and keeps the data. Does nothing if it is stopped. */
    public synchronized void stop() throws IOException {
        if (isRunning()) {
            control("stop", "-m", "fast");
        }
    }

    /** Starts it again, offering TLS with this certificate. */
    public synchronized void useTls(TestCertificate certificate) throws IOException {
        stop();
        Path data = home.resolve("data");
        Path both = Files.writeString(
                data.resolve("tls.pem"), Files.readString(certificate.pem()) + Files.readString(certificate.key()));
        Files.setPosixFilePermissions(both, PosixFilePermissions.fromString("rw-------"));
        Files.setOwner(both, Files.getOwner(data));
        Files.writeString(
                data.resolve("postgresql.conf"),
                "ssl = on\nssl_cert_file = 'tls.pem'\nssl_key_file = 'tls.pem'\n",
                StandardOpenOption.APPEND);
        start();
    }

    public int port() {
        return port;
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    /** Runs it as {@code postgres}, and returns the first column of the first row, or empty text. */
    public String run(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url(), "postgres", "");
                Statement statement = connection.createStatement()) {
            ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
            return rows != null && rows.next() ? rows.getString(1) : "";
        }
    }

    private void remove() {
        try {
            stop();
            try (Stream<Path> files = Files.walk(home)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stops it and deletes its files. */
    @Override
    public void close() {
        if (Runtime.getRuntime().removeShutdownHook(atExit)) {
            remove();
        }
    }
}
