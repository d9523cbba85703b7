package io.lxdesk.policy.internal.ledger;

import io.lxdesk.policy.internal.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.LocalDate;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The stored counters: one set that stands, and one for each trading day. Any thread may call it. */
public final class Ledger {
    private static final int DAY_BITS = 16;
    private static final int RUN_BITS = 20;
    private static final int NAME_BITS = 27;
    private static final int DAYS_KEPT = 30;

    public final Counters standing;

    /** Tells this ledger from others. */
    public final long name;

    private final @Nullable Path directory;
    private final long run;
    private final Map<Integer, Counters> days = new ConcurrentHashMap<>();

    /** With no directory, it is in memory. */
    public Ledger(@Nullable Path directory) {
        this.directory = directory;
        this.standing = open("standing");
        long fresh = 1L + new SecureRandom().nextInt((1 << NAME_BITS) - 1);
        this.name = standing.cell("name").update(known -> known == 0 ? fresh : known);
        this.run = standing.cell("runs").update(runs -> (runs + 1) & ((1 << RUN_BITS) - 1));
    }

    private Counters open(String file) {
        return directory == null ? new MemoryCounters() : MappedCounters.open(directory.resolve(file + ".ledger"));
    }

    Counters day(int day) {
        return days.computeIfAbsent(
                day, unused -> open(LocalDate.ofEpochDay(day).toString()));
    }

    /** Zero for a day that is not open, since opening it would wait for the disk. */
    long peek(int day, String counter) {
        Counters counters = days.get(day);
        return counters == null ? 0 : counters.peek(counter);
    }

    /** Opens the next day's file, so that no order has to, and forgets old days. */
    public void prepare(int today) {
        if (days.containsKey(today + 1)) {
            return;
        }
        day(today + 1);
        days.keySet().removeIf(day -> day < today - DAYS_KEPT);
        if (directory != null) {
            String oldest = LocalDate.ofEpochDay(today - (long) DAYS_KEPT).toString();
            try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "????-??-??.ledger")) {
                for (Path file : files) {
                    if (file.getFileName().toString().compareTo(oldest) < 0) {
                        Files.deleteIfExists(file);
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(
                        "old ledgers in " + directory + " cannot be removed: " + TextFile.describe(e), e);
            }
        }
    }

    public void force() {
        standing.force();
        days.values().forEach(Counters::force);
    }

    /** Names the ledger and the day that hold a reservation's value, and the run that holds its quantity. */
    long token(int day) {
        return (((name << RUN_BITS) | run) << DAY_BITS) | (day & ((1 << DAY_BITS) - 1));
    }

    boolean gave(long token) {
        return token >>> (RUN_BITS + DAY_BITS) == name;
    }

    boolean gaveInThisRun(long token) {
        return token == token(dayOf(token));
    }

    static int dayOf(long token) {
        return (int) (token & ((1 << DAY_BITS) - 1));
    }
}
