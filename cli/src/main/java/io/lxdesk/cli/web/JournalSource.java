package io.lxdesk.cli.web;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import java.util.function.Function;

/**
 * The journal that the console reads.
 *
 * @param isAnchored whether the reader holds the chain against a key or checkpoints that came from elsewhere
 * @param words a record in one line
 */
public record JournalSource(JournalReader reader, boolean isAnchored, Function<JournalRecord, String> words) {}
