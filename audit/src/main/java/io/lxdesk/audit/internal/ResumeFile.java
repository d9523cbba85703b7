package io.lxdesk.audit.internal;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Copies of the records that a restart needs, out of all up to some link, so that it reads only them and what came
 * after. One thread uses it at a time.
 */
final class ResumeFile {
    static final String NAME = "journal.resume";

    private static final int HEADER = SmallFiles.header("LXR");
    private static final int RECORDS_AT = Integer.BYTES + Head.SIZE;

    interface Reader {
        void read(StoredRecord record) throws IOException;
    }

    interface Content {
        void writeTo(Reader out) throws IOException;
    }

    private final Path path;
    private final StoredRecord record = new StoredRecord();
    private final MessageDigest reading = RecordFormat.newDigest();
    private final MessageDigest writing = RecordFormat.newDigest();
    private final ByteBuffer in = ByteBuffer.allocate(RecordFormat.MAX_RECORD_SIZE);
    private final ByteBuffer out = ByteBuffer.allocate(RecordFormat.MAX_RECORD_SIZE);

    ResumeFile(Path directory) {
        path = directory.resolve(NAME);
    }

    /** How many records the file stands for, unchecked; zero if there is none. */
    static long reach(Path directory) {
        try (RandomAccessFile file =
                new RandomAccessFile(directory.resolve(NAME).toFile(), "r")) {
            return file.readInt() == HEADER ? file.readLong() : 0;
        } catch (IOException e) {
            return 0;
        }
    }

    /** Checks the whole file, and returns its link; null if there is no file. Throws {@link Damage}. */
    @Nullable
    Head check() throws IOException {
        if (!Files.exists(path)) {
            return null;
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            byte[] start = new byte[RECORDS_AT];
            byte[] digest = new byte[RecordFormat.HASH_SIZE];
            long left = file.length() - start.length - digest.length;
            if (left >= 0) {
                file.readFully(start);
                reading.reset();
                reading.update(start);
                for (; left > 0; left -= in.capacity()) {
                    int count = (int) Math.min(left, in.capacity());
                    file.readFully(in.array(), 0, count);
                    reading.update(in.array(), 0, count);
                }
                file.readFully(digest);
            }
            ByteBuffer header = ByteBuffer.wrap(start);
            if (header.getInt() != HEADER || !Arrays.equals(reading.digest(), digest)) {
                throw new Damage(NAME + " is damaged, or not of version 1");
            }
            return Head.readFrom(header);
        }
    }

    /** Passes on the records, oldest first. Call {@link #check} before. */
    void read(Reader reader) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            file.seek(RECORDS_AT);
            in.clear().limit(0);
            long unread = file.length() - RECORDS_AT - RecordFormat.HASH_SIZE;
            while (unread > 0 || in.hasRemaining()) {
                if (!holdsRecord()) {
                    in.compact();
                    int count = (int) Math.min(unread, in.remaining());
                    file.readFully(in.array(), in.position(), count);
                    in.position(in.position() + count).flip();
                    unread -= count;
                    if (!holdsRecord()) {
                        throw new Damage(NAME + " is damaged");
                    }
                }
                record.wrap(in.array(), in.position(), in.getInt(in.position() + RecordFormat.LENGTH_AT));
                in.position(in.position() + record.length);
                reader.read(record);
            }
        }
    }

    private boolean holdsRecord() {
        return in.remaining() >= RecordFormat.FIELDS_AT
                && in.getInt(in.position() + RecordFormat.LENGTH_AT) <= in.remaining();
    }

    /** Replaces the file atomically. The content may read the old one. */
    void write(Head head, Content content) throws IOException {
        Path next = SmallFiles.scratchFor(path);
        try (FileOutputStream file = new FileOutputStream(next.toFile())) {
            writing.reset();
            head.writeTo(out.clear().putInt(HEADER));
            content.writeTo(kept -> {
                if (out.remaining() < kept.length) {
                    flush(file);
                }
                out.put(kept.array, kept.offset, kept.length);
            });
            flush(file);
            file.write(writing.digest());
            file.getFD().sync();
        }
        SmallFiles.replace(path, next);
    }

    private void flush(OutputStream file) throws IOException {
        writing.update(out.array(), 0, out.position());
        file.write(out.array(), 0, out.position());
        out.clear();
    }
}
