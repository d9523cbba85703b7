package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of a journal's Chronicle files: one for each UTC day. */
final class QueueFiles {
    private static final Pattern NAME = Pattern.compile("\\d{8}F\\.cq4");

    private QueueFiles() {}

    /** Oldest first. */
    static List<Path> in(Path directory) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(file -> NAME.matcher(nameOf(file)).matches())
                    .sorted()
                    .toList();
        }
    }

    static long epochDayOf(Path file) {
        return LocalDate.parse(nameOf(file).substring(0, 8), DateTimeFormatter.BASIC_ISO_DATE)
                .toEpochDay();
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}
