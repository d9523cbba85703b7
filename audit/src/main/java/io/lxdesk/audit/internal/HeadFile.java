package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * How far the records are known to be on disk. A chain alone cannot show that its last records are gone.
 *
 * @param closed whether the writer ended there in good order, so that nothing may follow
 */
record HeadFile(Head head, boolean closed) {
    static final String NAME = "journal.head";
    static final HeadFile NEW = new HeadFile(Head.EMPTY, false);

    private static final String MAGIC = "LXH";

    static HeadFile load(Path directory) throws IOException {
        try {
            ByteBuffer body = SmallFiles.load(directory.resolve(NAME), MAGIC, Head.SIZE + 1);
            return new HeadFile(Head.readFrom(body), body.get() != 0);
        } catch (NoSuchFileException e) {
            throw new IOException(NAME + " is missing, so a loss of the last records cannot be ruled out", e);
        }
    }

    /** The records must be on disk first, or a power cut could leave this ahead of them. */
    void store(Path directory) throws IOException {
        ByteBuffer body = head.writeTo(ByteBuffer.allocate(Head.SIZE + 1)).put((byte) (closed ? 1 : 0));
        SmallFiles.store(directory.resolve(NAME), MAGIC, body.array());
    }

    /** What to say of a chain that ends at this record, before the head's. */
    String lossAfter(long reached) {
        return "record " + (reached + 1) + " is missing: " + NAME + " counts " + head.records();
    }

    /** Throws {@link Damage} if the record has this head's place in the chain and another hash. */
    void requireAgreesWith(StoredRecord record) {
        if (record.sequence() == head.records() && !record.head().equals(head)) {
            throw new Damage("its hash is not the one that " + NAME + " has for record " + head.records());
        }
    }
}
