package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjLongConsumer;

/** Reads what a restart needs: the records in the resume file, and all that came after it. One thread uses it. */
final class Restart {
    private Restart() {}

    static void replay(Path directory, Keyring keys, ObjLongConsumer<AuditEvent> reader) throws IOException {
        RecordDecoder decoder = new RecordDecoder(keys);
        HeadFile stored = HeadFile.load(directory);
        try (Links links = new Links(directory, stored)) {
            ResumeFile.Reader each =
                    record -> reader.accept(decoder.decode(record), TimeUnit.NANOSECONDS.toMillis(record.epochNanos()));
            begin(links, new ResumeFile(directory), each);
            while (links.next()) {
                reader.accept(links.decode(decoder), TimeUnit.NANOSECONDS.toMillis(links.record.epochNanos()));
            }
            if (links.tear() != null || links.reached() < stored.head().records()) {
                throw new Damage("record " + (links.reached() + 1) + " is missing");
            }
        }
    }

    /**
     * Passes on the file's records and puts the links after them. If the file is of no use they go to the first record,
     * and this returns false.
     */
    static boolean begin(Links links, ResumeFile file, ResumeFile.Reader reader) throws IOException {
        String fault = ResumeFile.NAME + " is missing";
        Head reach = null;
        try {
            Head checked = file.check();
            if (checked != null) {
                links.resume(checked);
                reach = checked;
            }
        } catch (Damage e) {
            fault = ResumeFile.NAME + " cannot be used (" + e.getMessage() + ")";
        }
        if (reach != null) {
            file.read(reader);
            return true;
        }
        links.resume(Head.EMPTY);
        long oldest = links.oldest();
        if (oldest > 1) {
            throw new Damage("record 1 is missing: the oldest is " + oldest + ", and " + fault);
        }
        links.resume(Head.EMPTY);
        return false;
    }
}
