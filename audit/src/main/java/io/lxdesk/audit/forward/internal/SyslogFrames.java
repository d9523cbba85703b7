package io.lxdesk.audit.forward.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lxdesk.audit.JournalRecord;
import java.io.ByteArrayOutputStream;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Turns records into RFC 5424 messages in RFC 5425 frames. All is printable ASCII, which no receiver rewrites. */
final class SyslogFrames {
    // Facility 13, log audit, and severity 6, informational.
    private static final String PRIORITY_AND_VERSION = "<110>1 ";
    // The RFC allows six digits of a second at most.
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final String journal;
    private final int maxMessageBytes;

    SyslogFrames(String journal, int maxMessageBytes) {
        this.journal = journal;
        this.maxMessageBytes = maxMessageBytes;
    }

    byte[] encode(List<Sink.Line> lines) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Sink.Line line : lines) {
            JournalRecord record = line.record();
            // No structured data: an element of our own would need a registered enterprise number.
            String header = PRIORITY_AND_VERSION + TIME.format(record.time()) + " " + journal + " lxdesk - "
                    + record.kind().name().toLowerCase(Locale.ROOT) + " - ";
            for (String body : bodies(record, ascii(line.json()), maxMessageBytes - header.length())) {
                out.writeBytes(((header.length() + body.length()) + " " + header + body).getBytes(US_ASCII));
            }
        }
        return out.toByteArray();
    }

    /** A receiver cuts a long message short in silence, so a long record goes in parts. */
    private static List<String> bodies(JournalRecord record, String json, int room) {
        if (json.length() <= room) {
            return List.of(json);
        }
        int roomForText = room - part(record, json.length(), json.length(), "").length();
        List<String> texts = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < json.length(); i++) {
            if (text.length() + 2 > roomForText) {
                texts.add(text.toString());
                text.setLength(0);
            }
            char next = json.charAt(i);
            text.append(next == '"' || next == '\\' ? "\\" : "").append(next);
        }
        texts.add(text.toString());
        List<String> parts = new ArrayList<>();
        for (String each : texts) {
            parts.add(part(record, parts.size() + 1, texts.size(), each));
        }
        return parts;
    }

    private static String part(JournalRecord record, int part, int parts, String text) {
        return String.format(
                Locale.ROOT,
                "{\"sequence\":%d,\"hash\":\"%s\",\"part\":%d,\"parts\":%d,\"text\":\"%s\"}",
                record.sequence(),
                record.hash(),
                part,
                parts,
                text);
    }

    private static String ascii(String json) {
        StringBuilder out = new StringBuilder(json.length());
        for (int i = 0; i < json.length(); i++) {
            char next = json.charAt(i);
            if (next <= '~') {
                out.append(next);
            } else {
                out.append("\\u").append(HexFormat.of().toHexDigits(next));
            }
        }
        return out.toString();
    }
}
