package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** The last record that a forwarder has delivered. One in the journal's directory holds retention back. */
public final class CursorFile {
    public static final String SUFFIX = ".cursor";

    private static final String MAGIC = "LXC";

    private CursorFile() {}

    /** Throws {@link NoSuchFileException} if there is none. */
    public static Head load(Path file) throws IOException {
        return Head.readFrom(SmallFiles.load(file, MAGIC, Head.SIZE));
    }

    /** Replaces the file atomically, and forces it to disk. */
    public static void store(Path file, Head head) throws IOException {
        SmallFiles.store(
                file, MAGIC, head.writeTo(ByteBuffer.allocate(Head.SIZE)).array());
    }
}
