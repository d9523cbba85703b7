package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a journal goes on, before Chronicle touches it. It checks the chain from the stored head to the end, and
 * changes nothing unless that is sound: a new head and new records would hide a loss. Its owner holds the {@link
 * WriterLock}.
 */
public final class Recovery {
    private final Head stored;
    private final RecordDecoder decoder = new RecordDecoder();
    private Head reached = Head.EMPTY;
    private long firstOpenDay;
    private long end = -1;
    private boolean tornRecord;

    private Recovery(Head stored) {
        this.stored = stored;
    }

    public static Recovery run(Path directory) throws IOException {
        List<Path> files = new ArrayList<>(QueueFiles.in(directory));
        boolean isNew = files.isEmpty() && !Files.exists(directory.resolve(Head.FILE));
        Recovery recovery = new Recovery(isNew ? Head.EMPTY : Head.load(directory));
        Path unfinished = recovery.check(files);
        if (unfinished != null) {
            // Chronicle would wait ten seconds for its header.
            Files.move(
                    unfinished,
                    unfinished.resolveSibling(QueueFiles.nameOf(unfinished) + ".unfinished"),
                    StandardCopyOption.REPLACE_EXISTING);
        }
        if (recovery.end >= 0) {
            recovery.tornRecord = eraseFrom(files.get(files.size() - 1), recovery.end);
        }
        recovery.reached.store(directory);
        return recovery;
    }

    public Head head() {
        return reached;
    }

    /** The earliest day whose file keeps the records in order. */
    public long firstOpenDay() {
        return firstOpenDay;
    }

    public boolean foundTornRecord() {
        return tornRecord;
    }

    /** If the last file was never finished, takes it off the list and returns it. */
    private @Nullable Path check(List<Path> files) throws IOException {
        Path unfinished = null;
        int from = 0;
        try {
            for (int i = 0; i < files.size(); i++) {
                try (QueueFile file = new QueueFile(files.get(i))) {
                    if (file.start()) {
                        byte[] first = file.next();
                        from = first != null && RecordDecoder.sequenceOf(first) <= stored.records() ? i : from;
                    } else if (i == files.size() - 1) {
                        unfinished = files.remove(i);
                    } else {
                        throw file.damage("is empty");
                    }
                }
            }
            for (Path file : files.subList(from, files.size())) {
                follow(file);
            }
        } catch (IllegalArgumentException e) {
            throw refusal(String.valueOf(e.getMessage()));
        }
        if (reached.records() < stored.records()) {
            throw refusal("record " + stored.records() + ", which " + Head.FILE + " names, is missing");
        }
        return unfinished;
    }

    private void follow(Path path) throws IOException {
        try (QueueFile file = new QueueFile(path)) {
            file.start();
            for (byte[] record = file.next(); record != null; record = file.next()) {
                if (reached.records() >= stored.records()) {
                    reached = decoder.link(record, reached);
                } else if (RecordDecoder.sequenceOf(record) == stored.records()) {
                    reached = RecordDecoder.headOf(record);
                    stored.requireAgreesWith(reached);
                }
            }
            firstOpenDay = QueueFiles.epochDayOf(path) + (file.isSealed() ? 1 : 0);
            end = file.isSealed() ? -1 : file.end();
        }
    }

    /** Clears what a writer that died mid-append left after the last record, and says whether there was any. */
    private static boolean eraseFrom(Path path, long end) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            byte[] tail = new byte[(int) Math.max(0, Math.min(file.length() - end, RecordFormat.MAX_RECORD_SIZE))];
            file.seek(end);
            file.readFully(tail);
            int used = tail.length;
            while (used > 0 && tail[used - 1] == 0) {
                used--;
            }
            file.seek(end);
            file.write(new byte[used]);
            return used > 0;
        }
    }

    private static IOException refusal(String why) {
        return new IOException("it is damaged (" + why + "); verify it, keep it as evidence, and start a new journal");
    }
}
