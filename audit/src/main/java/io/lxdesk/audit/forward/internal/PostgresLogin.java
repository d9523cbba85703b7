package io.lxdesk.audit.forward.internal;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where a database is, and how to log in. Immutable. Its URL appears in no error, since it may hold a secret. */
public final class PostgresLogin {
    private static final Pattern URL = Pattern.compile("jdbc:postgresql://([^@/?\\s]+)/[^/?\\s]+(\\?\\S*)?");
    private static final Pattern LOOPBACK = Pattern.compile("(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?");

    private final String url;
    private final String user;
    private final String password;
    private final String hosts;
    private final Driver driver;

    public PostgresLogin(String url, String user, String password) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches() || url.toLowerCase(Locale.ROOT).contains("password=")) {
            throw new IllegalArgumentException(
                    "expected a URL such as jdbc:postgresql://host:5432/database, with no password in it");
        }
        try {
            this.driver = DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw new IllegalArgumentException(
                    "no JDBC driver takes the URL: check it, and that org.postgresql:postgresql is on the class path",
                    e);
        }
        this.url = url;
        this.user = user;
        this.password = password;
        this.hosts = parts.group(1);
    }

    public String hosts() {
        return hosts;
    }

    Connection connect(Duration timeout) throws SQLException {
        return driver.connect(url, properties(timeout));
    }

    /** What the URL sets overrides these. */
    Properties properties(Duration timeout) {
        Properties properties = new Properties();
        properties.setProperty("user", user);
        properties.setProperty("password", password);
        properties.setProperty("ApplicationName", "lxdesk-forward");
        String seconds = Long.toString(timeout.plusMillis(999).toSeconds());
        Stream.of("connectTimeout", "loginTimeout", "socketTimeout")
                .forEach(name -> properties.setProperty(name, seconds));
        // The driver's default lets anyone on the path pose as the database.
        if (!Stream.of(hosts.split(",", -1)).allMatch(LOOPBACK.asMatchPredicate())) {
            properties.setProperty("sslmode", "verify-full");
        }
        try {
            Class<?> sockets = Class.forName(
                    AbortableSockets.class.getName(), false, driver.getClass().getClassLoader());
            properties.setProperty("socketFactory", sockets.getName());
        } catch (ClassNotFoundException e) {
            // A container's driver cannot see our classes, and so keeps its own sockets.
        }
        return properties;
    }
}
