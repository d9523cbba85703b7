package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.Stream;

/** The names of the files that a journal has for each UTC day. */
public final class QueueFiles {
    static final String RECORDS = "F.cq4";
    static final String CHECKPOINTS = ".checkpoints";

    private static final int DATE_LENGTH = 8;

    private QueueFiles() {}

    public static void requireJournal(Path directory) {
        try {
            if (Files.exists(directory.resolve(HeadFile.NAME))
                    || (Files.isDirectory(directory) && !in(directory).isEmpty())) {
                return;
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(directory + ": cannot be read: " + e, e);
        }
        throw new IllegalArgumentException(directory + ": no journal is there");
    }

    /** The files of records, oldest first. */
    static List<Path> in(Path directory) throws IOException {
        return in(directory, RECORDS);
    }

    static List<Path> in(Path directory, String suffix) throws IOException {
        return endingIn(directory, suffix).stream()
                .filter(file -> nameOf(file).length() == DATE_LENGTH + suffix.length() && startsWithDate(file))
                .toList();
    }

    static List<Path> endingIn(Path directory, String suffix) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(file -> nameOf(file).endsWith(suffix)).sorted().toList();
        }
    }

    static Path of(Path directory, long epochDay, String suffix) {
        return directory.resolve(LocalDate.ofEpochDay(epochDay).format(DateTimeFormatter.BASIC_ISO_DATE) + suffix);
    }

    static long epochDayOf(Path file) {
        String name = nameOf(file);
        int date = name.chars().limit(DATE_LENGTH).allMatch(c -> c >= '0' && c <= '9')
                ? Integer.parseInt(name, 0, DATE_LENGTH, 10)
                : 0;
        return LocalDate.of(date / 10_000, date / 100 % 100, date % 100).toEpochDay();
    }

    private static boolean startsWithDate(Path file) {
        try {
            return epochDayOf(file) >= 0;
        } catch (DateTimeException e) {
            return false;
        }
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
