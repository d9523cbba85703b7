package io.lxdesk.audit.forward.internal;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Creates the schema {@code lxdesk_audit}, or checks that it is the one that this release writes. */
final class PostgresLayout {
    private static final String VERSION = "1";
    private static final String TABLES = """
            create table lxdesk_audit.records (
                journal text not null,
                sequence bigint not null,
                time timestamptz not null,
                kind text not null,
                hash text not null,
                record jsonb not null,
                original text,
                received timestamptz not null default now(),
                primary key (journal, sequence));
            create index on lxdesk_audit.records (time);
            create table lxdesk_audit.layout (version integer not null);
            insert into lxdesk_audit.layout values (1)""";

    private PostgresLayout() {}

    /** Within the caller's transaction. It needs the right to create only what is missing. */
    static void require(Connection connection) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            String encoding = one(sql, "show server_encoding");
            if (!encoding.equals("UTF8")) {
                throw new IllegalStateException("the database's encoding is " + encoding + ", and records need UTF8");
            }
            if (!hasLayout(sql)) {
                create(sql);
            }
            String found = one(sql, "select coalesce(max(version), 0) from lxdesk_audit.layout");
            if (!found.equals(VERSION)) {
                throw new IllegalStateException(
                        "lxdesk_audit.layout is at version " + found + ", and this release writes " + VERSION);
            }
        }
    }

    private static boolean hasLayout(Statement sql) throws SQLException {
        return one(sql, "select count(*) from pg_tables where schemaname = 'lxdesk_audit' and tablename = 'layout'")
                .equals("1");
    }

    private static void create(Statement sql) throws SQLException {
        // Several forwarders may meet an empty database at once.
        sql.execute("select pg_advisory_xact_lock(hashtext('lxdesk_audit'))");
        if (one(sql, "select count(*) from pg_namespace where nspname = 'lxdesk_audit'")
                .equals("0")) {
            sql.execute("create schema lxdesk_audit");
        }
        if (!hasLayout(sql)) {
            sql.execute(TABLES);
        }
    }

    private static String one(Statement sql, String query) throws SQLException {
        try (ResultSet row = sql.executeQuery(query)) {
            row.next();
            return row.getString(1);
        }
    }
}
