package io.lxdesk.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The machine's own rsyslog with its GnuTLS driver, on loopback. It demands one client's certificate, and can be killed
 * and started again on its port. Without it, the test is {@linkplain Programs#missing skipped}. For one test's thread.
 */
public final class Rsyslog implements AutoCloseable {
    private static final String CONFIG = """
            global(workDirectory="@home" maxMessageSize="2048" defaultNetstreamDriverCAFile="@client"
                defaultNetstreamDriverCertFile="@cert" defaultNetstreamDriverKeyFile="@key")
            module(load="imtcp" streamDriver.name="gtls" streamDriver.mode="1" streamDriver.authMode="x509/certvalid")
            module(load="omprog")
            template(name="fields" type="string" string="%syslogfacility%.%syslogseverity% %protocol-version% \
            %timereported:::date-rfc3339% %hostname% %app-name% %procid% %msgid% %structured-data% %msg%\\n")
            ruleset(name="audit" queue.type="Direct") {
                @first
                action(type="omfile" file="@home/received" template="fields")
            }
            input(type="imtcp" address="127.0.0.1" port="@port" ruleset="audit")
            action(type="omfile" file="@home/own")
            """;

    private final Path program = program();
    private final int port = Programs.freePort();
    private final Path home;
    private final String config;
    private Process process;

    /** Starts it, with its files in a new directory under this one. */
    public Rsyslog(Path parent, TestCertificate own, TestCertificate client) throws IOException {
        home = Files.createTempDirectory(parent, "rsyslog");
        Files.createFile(home.resolve("received"));
        config = CONFIG.replace("@home", home.toString())
                .replace("@client", client.pem().toString())
                .replace("@cert", own.pem().toString())
                .replace("@key", own.key().toString())
                .replace("@port", Integer.toString(port));
        process = launch("");
    }

    private static Path program() {
        return Programs.find("rsyslogd", List.of(Path.of("/usr/sbin")))
                .orElseGet(() -> Programs.missing("Debian's rsyslog and rsyslog-gnutls are not installed"));
    }

    private Process launch(String firstRule) throws IOException {
        Files.writeString(home.resolve("conf"), config.replace("@first", firstRule));
        Path log = home.resolve("log");
        Process started = new ProcessBuilder(program.toString(), "-n", "-iNONE", "-f", home + "/conf")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!isListening()) {
            String said = Files.readString(log);
            if (said.contains("could not load module") || !started.isAlive() || System.nanoTime() - deadline > 0) {
                started.destroyForcibly();
                if (said.contains("lmnsd_gtls")) {
                    Programs.missing("Debian's rsyslog-gnutls is not installed");
                }
                throw new IOException("rsyslog did not start: " + said);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        return started;
    }

    private boolean isListening() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    public int port() {
        return port;
    }

    /** A line for each message: facility.severity, and then the fields of RFC 5424 as rsyslog parsed them. */
    public List<String> received() throws IOException {
        return Files.readAllLines(home.resolve("received"));
    }

    /** Starts it again so that it stops reading at its next message, while its kernel goes on taking data for it. */
    public void stickAtNextMessage() throws IOException {
        kill();
        // It starts the program at its first message, and waits for a word that never comes.
        process = launch("action(type=\"omprog\" binary=\"/usr/bin/tee " + home + "/stuck\" confirmMessages=\"on\""
                + " confirmTimeout=\"600000\")");
    }

    public boolean isStuck() {
        return Files.exists(home.resolve("stuck"));
    }

    /** With SIGKILL. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** After {@link #kill}. */
    public void start() throws IOException {
        process = launch("");
    }

    @Override
    public void close() {
        kill();
    }
}
