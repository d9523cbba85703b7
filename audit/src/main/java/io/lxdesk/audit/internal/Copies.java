package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** Copies a journal that may be live. Any thread may call it. */
public final class Copies {
    private Copies() {}

    /** What counts the records goes before them, so that the copy never seems to have lost its last ones. */
    public static void copy(Path from, Path to) throws IOException {
        if (Files.isDirectory(to) && !QueueFiles.endingIn(to, "").isEmpty()) {
            throw new IllegalArgumentException(to + ": it is not empty");
        }
        Files.createDirectories(to);
        copy(QueueFiles.endingIn(from, ResumeFile.NAME), to);
        copy(QueueFiles.in(from, QueueFiles.CHECKPOINTS), to);
        HeadFile head = HeadFile.load(from);
        // Again, since a writer that closed meanwhile has signed the head's last record.
        copy(
                QueueFiles.in(from, QueueFiles.CHECKPOINTS).stream()
                        .filter(file -> head.closed())
                        .toList(),
                to);
        copy(QueueFiles.in(from), to);
        new HeadFile(head.head(), head.closed() && HeadFile.load(from).equals(head)).store(to);
    }

    private static void copy(List<Path> files, Path to) throws IOException {
        for (Path file : files) {
            SmallFiles.force(
                    Files.copy(file, to.resolve(QueueFiles.nameOf(file)), StandardCopyOption.REPLACE_EXISTING));
        }
    }
}
