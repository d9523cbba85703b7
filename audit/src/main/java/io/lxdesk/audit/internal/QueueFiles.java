package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of the files that a journal has for each UTC day. */
public final class QueueFiles {
    static final String RECORDS = "F.cq4";
    static final String CHECKPOINTS = ".checkpoints";

    private static final int DATE_LENGTH = 8;
    private static final Pattern DATE = Pattern.compile("\\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");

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
                .filter(file -> nameOf(file).length() == DATE_LENGTH + suffix.length()
                        && DATE.matcher(nameOf(file)).lookingAt())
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
        return LocalDate.parse(nameOf(file).substring(0, DATE_LENGTH), DateTimeFormatter.BASIC_ISO_DATE)
                .toEpochDay();
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
