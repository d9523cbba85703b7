package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ends of files that have one checkpoint on each line. A crash can leave the last line unfinished. */
public final class CheckpointFiles {
    /** Holds a whole line and an unfinished one. */
    private static final int TAIL = 1024;

    private CheckpointFiles() {}

    /** Adds the line in place of any unfinished one, and forces it to disk. */
    static void append(Path path, Checkpoint checkpoint) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            String tail = tailOf(file);
            String rest = tail.substring(tail.lastIndexOf('\n') + 1);
            boolean whole = Checkpoint.parse(rest.strip()) != null;
            long end = file.length() - (whole ? 0 : rest.length());
            file.setLength(end);
            file.seek(end);
            file.write(((whole ? "\n" : "") + checkpoint.line() + "\n").getBytes(US_ASCII));
            file.getFD().sync();
            if (end == 0) {
                SmallFiles.forceNames(requireNonNull(path.toAbsolutePath().getParent()));
            }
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
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            String tail = tailOf(file);
            List<String> lines = tail.lines()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty())
                    .toList();
            for (int i = lines.size() - 1; i >= 0; i--) {
                Checkpoint found = Checkpoint.parse(lines.get(i));
                if (found != null) {
                    return found;
                }
                if (i < lines.size() - 1 || tail.endsWith("\n") || !isUnfinished(lines.get(i))) {
                    throw new IOException(path + " does not end in a checkpoint of version 1");
                }
            }
            return null;
        }
    }

    /** Whether a crash could have left this, as the start of a line or as zeros in its place. */
    static boolean isUnfinished(String rest) {
        String start = "lxdesk-checkpoint ";
        return rest.startsWith(start) || start.startsWith(rest.replaceFirst("\0+$", ""));
    }

    private static String tailOf(RandomAccessFile file) throws IOException {
        byte[] tail = new byte[(int) Math.min(TAIL, file.length())];
        file.seek(file.length() - tail.length);
        file.readFully(tail);
        return new String(tail, US_ASCII);
    }
}
