package io.lxdesk.audit;

/** The forms in which a journal can be exported. */
public enum ExportFormat {
    /** One JSON object on each line, with the fields that the record has. */
    JSONL,
    /**
     * A header and one row for each record. Text that a spreadsheet would run as a formula gets a leading apostrophe.
     */
    CSV
}
