package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Chronicle's own index of a file, which has the place of every 256th record. No hash covers it, and a crash can leave
 * holes in it, so a place counts only if the right record is there.
 */
final class QueueIndex {
    static final int SPACING = 256;

    static final int SLOTS = 4096;
    private static final int COUNT_AT = 72;
    private static final int ROOT_AT = 240;
    private static final int FRAME_SIZE = Integer.BYTES + RecordFormat.TIME_AT;

    private final RandomAccessFile file;
    private final ByteBuffer scratch = ByteBuffer.allocate(FRAME_SIZE).order(ByteOrder.LITTLE_ENDIAN);

    QueueIndex(RandomAccessFile file) {
        this.file = file;
    }

    /** About the last slot in use. */
    long lastSlot() throws IOException {
        return Integer.toUnsignedLong(read(COUNT_AT, Integer.BYTES).getInt(0)) / SPACING;
    }

    /** Where the slot says that the record with this sequence is, or zero if no such record is there. */
    long placeOf(long slot, long sequence) throws IOException {
        long block = read(ROOT_AT + slot / SLOTS * Long.BYTES, Long.BYTES).getLong(0);
        int blockLength = read(block, Integer.BYTES).getInt(0) & ~QueueFile.METADATA;
        // The slots are the end of their entry.
        long slotAt = block + Integer.BYTES + blockLength - (SLOTS - slot % SLOTS) * Long.BYTES;
        long place = read(slotAt, Long.BYTES).getLong(0);
        return sequenceAt(place) == sequence ? place : 0;
    }

    /** That of the record whose entry starts there, or -1 if the bytes are not framed as one. */
    long sequenceAt(long place) throws IOException {
        int length = read(place, FRAME_SIZE).getInt(0);
        byte[] frame = scratch.array();
        boolean framed = length > RecordFormat.FIELDS_AT
                && length == (int) RecordFormat.INTS.get(frame, Integer.BYTES + RecordFormat.LENGTH_AT);
        return framed ? (long) RecordFormat.LONGS.get(frame, Integer.BYTES + RecordFormat.SEQUENCE_AT) : -1;
    }

    /** What lies outside the file reads as zeros. */
    private ByteBuffer read(long at, int length) throws IOException {
        Arrays.fill(scratch.array(), (byte) 0);
        if (at >= 0 && at < file.length()) {
            file.seek(at);
            file.read(scratch.array(), 0, length);
        }
        return scratch;
    }
}
