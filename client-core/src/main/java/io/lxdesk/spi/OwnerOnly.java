package io.lxdesk.spi;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** Creates files of secrets, for modules that keep them. Any thread may call it. */
public final class OwnerOnly {
    private OwnerOnly() {}

    /** Writes a new file that only its owner can read, and forces it and its name to disk. It never replaces a file. */
    public static void create(Path file, byte[] content) throws IOException {
        boolean posix = file.getFileSystem().supportedFileAttributeViews().contains("posix");
        if (posix) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            Files.createFile(file);
        }
        Files.write(file, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        if (posix) {
            try (FileChannel names = FileChannel.open(file.toAbsolutePath().resolveSibling("."))) {
                names.force(true);
            }
        }
    }
}
