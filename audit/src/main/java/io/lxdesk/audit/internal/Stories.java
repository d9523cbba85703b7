package io.lxdesk.audit.internal;

import io.lxdesk.Reply;
import io.lxdesk.audit.OrderStory;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import java.io.IOException;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/** Finds the orders that an id names, and their records, in up to three passes. Any thread may call it. */
public final class Stories {
    private static final int MAX_STORIES = 20;

    private Stories() {}

    /** The trace that the text spells, or {@link Reply#NO_VALUE}. */
    public static long traceOf(String id) {
        return id.matches("[0-9a-fA-F]{16}") ? HexFormat.fromHexDigitsToLong(id) : Reply.NO_VALUE;
    }

    public static boolean names(AuditEvent event, String id, long trace) {
        return (trace != Reply.NO_VALUE && event.number(AuditField.TRACE) == trace)
                || Story.has(event, AuditField.CLIENT_ORDER_ID, id)
                || Story.has(event, AuditField.ORDER_ID, id);
    }

    public static List<OrderStory> find(Source source, String id) throws IOException {
        long trace = traceOf(id);
        Set<Long> orders = new LinkedHashSet<>();
        Set<Long> others = new LinkedHashSet<>();
        Source first = new Source(
                source.directory(),
                source.keys(),
                source.trusted(),
                source.checkpoints(),
                done -> source.progress().accept(done / 3));
        Source.Filter gather = (event, time) -> {
            if (event.has(AuditField.TRACE) && names(event, id, trace)) {
                Set<Long> found = Story.isFollowUp(event) ? others : orders;
                if (found.add(event.number(AuditField.TRACE)) && found.size() > MAX_STORIES) {
                    found.remove(found.iterator().next());
                }
            }
            return false;
        };
        Verifier.read(first, Long.MIN_VALUE, gather, record -> {}).problem().ifPresent(problem -> {
            throw new Damage(problem);
        });
        // A cancel of an order that was placed elsewhere is all the story that there is.
        List<Story> stories =
                (orders.isEmpty() ? others : orders).stream().map(Story::new).toList();
        for (int pass = 1; pass <= 2 && !stories.isEmpty(); pass++) {
            stories.forEach(Story::restart);
            pass(source, pass, (event, stored) -> stories.forEach(story -> story.read(event, stored)));
            if (stories.stream().noneMatch(Story::hasEarlierRecords)) {
                break;
            }
        }
        source.progress().accept(1);
        return stories.stream().map(Story::told).toList();
    }

    private static void pass(Source source, int number, BiConsumer<AuditEvent, StoredRecord> reader)
            throws IOException {
        RecordDecoder decoder = new RecordDecoder(source.keys());
        try (Links links = Links.in(source.directory())) {
            links.startAtOldest();
            Progress progress =
                    new Progress(links.records, done -> source.progress().accept((number + done) / 3));
            while (links.next()) {
                reader.accept(links.decode(decoder), links.record);
                progress.afterRecord();
            }
        }
    }
}
