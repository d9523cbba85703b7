package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.OrderStory;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Pages of records, and orders' timelines. */
final class SearchRoutes {
    private static final int PAGE = 50;
    private static final int MAX_PAGE = 200;
    private static final int MAX_STEPS = 2000;
    // Each may read the whole journal, and the kill switch must always find a thread.
    private static final int MAX_SEARCHES = 4;

    private final JournalSource journal;
    private final Verifications verifications;
    private final Semaphore searches = new Semaphore(MAX_SEARCHES);

    SearchRoutes(JournalSource journal, Verifications verifications) {
        this.verifications = verifications;
        this.journal = journal;
    }

    List<Route> routes() {
        return List.of(
                Route.get("/api/records", Role.VIEWER, this::page),
                Route.get("/api/order", Role.VIEWER, call -> timeline(call.parameter("id"))));
    }

    private JsonNode page(Call call) {
        Map<String, String> given = call.query(Filters.namesAnd("before", "limit"));
        JournalQuery query = Filters.read(given);
        long before = number(given, "before", Long.MAX_VALUE, Long.MAX_VALUE);
        int limit = (int) number(given, "limit", PAGE, MAX_PAGE);
        List<JournalRecord> found =
                read(Filters.anyIn(given), () -> journal.reader().page(query, before, limit + 1));
        ObjectNode json = Call.object().put("hasOlder", found.size() > limit);
        found.stream().limit(limit).map(this::toJson).forEach(json.putArray("records")::add);
        return json;
    }

    private static long number(Map<String, String> given, String name, long otherwise, long most) {
        String text = given.get(name);
        if (text != null && (!text.matches("[1-9][0-9]{0,17}") || Long.parseLong(text) > most)) {
            throw new Refusal(
                    Refusal.BAD_INPUT,
                    "'" + name + "' must be a whole number from 1" + (most == Long.MAX_VALUE ? "" : " to " + most));
        }
        return text == null ? otherwise : Long.parseLong(text);
    }

    private JsonNode timeline(String id) {
        List<OrderStory> found = read(true, () -> journal.reader().trace(id));
        ObjectNode json = Call.object();
        ArrayNode stories = json.putArray("stories");
        for (OrderStory story : found) {
            int most = MAX_STEPS / found.size();
            ObjectNode one = stories.addObject()
                    .put("trace", story.trace())
                    .put("complete", story.complete() && story.records().size() <= most);
            story.records().stream().limit(most).map(this::toJson).forEach(one.putArray("records")::add);
        }
        return json;
    }

    private <T> List<T> read(boolean mayBeLong, Supplier<List<T>> reading) {
        // A desk that has not traded yet has none.
        if (!Files.exists(journal.reader().directory())) {
            verifications.latest().ifPresent(earlier -> verifications.doubt("the journal's directory is gone"));
            return List.of();
        }
        int permits = mayBeLong ? 1 : 0;
        if (!searches.tryAcquire(permits)) {
            throw new Refusal(Refusal.TOO_MANY, MAX_SEARCHES + " searches are running; try again when one has ended");
        }
        try {
            return reading.get();
        } catch (IllegalStateException damage) {
            verifications.doubt(String.valueOf(damage.getMessage()));
            throw new Refusal(Refusal.CONFLICT, damage.getMessage());
        } catch (UncheckedIOException unreadable) {
            verifications.doubt(String.valueOf(unreadable.getMessage()));
            throw unreadable;
        } catch (IllegalArgumentException refused) {
            doubtIfEmptied();
            throw refused;
        } finally {
            searches.release(permits);
        }
    }

    /** A key that was not given is refused in the same way, and is no damage. */
    private void doubtIfEmptied() {
        try {
            journal.reader().lastSequence();
        } catch (IllegalArgumentException | IllegalStateException | UncheckedIOException e) {
            verifications.doubt(String.valueOf(e.getMessage()));
        }
    }

    /** Every field is text, so no browser rounds an amount or a nonce. */
    private ObjectNode toJson(JournalRecord record) {
        ObjectNode json = Call.object()
                .put("sequence", record.sequence())
                .put("time", record.time().toString())
                .put("kind", Filters.word(record.kind()))
                .put("text", journal.words().apply(record))
                .put("hash", record.hash());
        ObjectNode fields = json.putObject("fields");
        record.fields().forEach((field, value) -> fields.put(field.name().toLowerCase(Locale.ROOT), value));
        return json;
    }
}
