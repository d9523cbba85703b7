package io.lxdesk.threshold.internal.store;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * Writes files that only their owner can read. It avoids {@link FileChannel}, which an interrupt closes, because a ban
 * must reach the disk even from a thread that is being stopped.
 */
public final class PrivateFiles {
    private PrivateFiles() {}

    /** Writes a new file and forces it to disk. It never replaces one. */
    public static void create(Path file, byte[] content) throws IOException {
        write(file, content);
        forceEntry(file);
    }

    /** Swaps the content in one step. The caller holds the directory's lock, and then calls {@link #forceEntry}. */
    static void replace(Path file, byte[] content) throws IOException {
        removeLeftover(file);
        write(temporary(file), content);
        try {
            Files.move(temporary(file), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw discard(temporary(file), e);
        }
    }

    /** Removes what a crash in {@link #replace} left. */
    static void removeLeftover(Path file) throws IOException {
        try {
            Files.deleteIfExists(temporary(file));
        } catch (IOException e) {
            throw StoreException.of(temporary(file), e);
        }
    }

    static void createEmpty(Path file) throws IOException {
        Files.createFile(file, permissions(file, "rw-------"));
    }

    /** Makes the directory and its parents. One that exists keeps its permissions. */
    static void createDirectories(Path directory) throws IOException {
        if (Files.isDirectory(directory)) {
            return;
        }
        Path parent = directory.toAbsolutePath().getParent();
        if (parent != null) {
            createDirectories(parent);
        }
        try {
            Files.createDirectory(directory, permissions(directory, "rwx------"));
        } catch (FileAlreadyExistsException e) {
            if (!Files.isDirectory(directory)) {
                throw new StoreException(directory, "it is not a directory");
            }
        }
        forceEntry(directory);
    }

    /** Makes the file's name survive a power cut. Only POSIX systems let a directory be forced. */
    static void forceEntry(Path file) throws IOException {
        Path parent = file.toAbsolutePath().getParent();
        if (parent != null && isPosix(parent)) {
            try (AsynchronousFileChannel directory = AsynchronousFileChannel.open(parent, StandardOpenOption.READ)) {
                directory.force(true);
            }
        }
    }

    /** Reads one byte past the limit at most, so that the caller can tell a file that is too long. */
    static byte[] read(Path file, int limit) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(limit + 1);
        }
    }

    private static void write(Path file, byte[] content) throws IOException {
        createEmpty(file);
        try (FileOutputStream out = new FileOutputStream(file.toFile())) {
            out.write(content);
            out.getFD().sync();
        } catch (IOException e) {
            throw discard(file, e);
        }
    }

    private static IOException discard(Path file, IOException failure) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException also) {
            failure.addSuppressed(also);
        }
        return failure;
    }

    private static Path temporary(Path file) {
        return file.resolveSibling(file.getFileName() + ".tmp");
    }

    private static FileAttribute<?>[] permissions(Path file, String mode) {
        return isPosix(file)
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }

    private static boolean isPosix(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
