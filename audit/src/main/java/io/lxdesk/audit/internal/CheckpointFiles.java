package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ends of files that have one checkpoint on each line. A crash can leave a line unfinished. */
public final class CheckpointFiles {
    /** Holds a whole line and many unfinished ones. */
    private static final int TAIL = 1 << 14;

    private CheckpointFiles() {}

    /** Adds the line and forces it to disk. It only appends, which is all that the storage of a copy may allow. */
    static void append(Path path, Checkpoint checkpoint) throws IOException {
        boolean isNew = !Files.exists(path);
        String last = isNew ? "" : tailOf(path, 1);
        try (FileOutputStream file = new FileOutputStream(path.toFile(), true)) {
            file.write(
                    ((last.isEmpty() || last.equals("\n") ? "" : "\n") + checkpoint.line() + "\n").getBytes(US_ASCII));
            file.getFD().sync();
        }
        if (isNew) {
            SmallFiles.forceNames(requireNonNull(path.toAbsolutePath().getParent()));
        }
    }

    /** The last one in the journal's directory, or null. */
    public static @Nullable Checkpoint latestIn(Path directory) throws IOException {
        List<Path> files = QueueFiles.in(directory, QueueFiles.CHECKPOINTS);
        Checkpoint found = null;
        for (int i = files.size() - 1; i >= 0 && found == null; i--) {
            found = lastOf(files.get(i));
        }
        return found;
    }

    /** Null if the file has none. */
    static @Nullable Checkpoint lastOf(Path path) throws IOException {
        List<String> lines = tailOf(path, TAIL)
                .replace("\uFEFF", "")
                .lines()
                .map(String::strip)
                .toList();
        for (int i = lines.size() - 1; i >= 0; i--) {
            Checkpoint found = Checkpoint.parse(lines.get(i));
            if (found != null) {
                return found;
            }
            if (!Checkpoint.isUnfinished(lines.get(i))) {
                throw new IOException(path + " does not end in a checkpoint of version 1");
            }
        }
        return null;
    }

    private static String tailOf(Path path, int size) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            long length = file.length();
            byte[] tail = new byte[(int) Math.min(size, length)];
            file.seek(length - tail.length);
            file.readFully(tail);
            return new String(tail, UTF_8);
        }
    }
}
