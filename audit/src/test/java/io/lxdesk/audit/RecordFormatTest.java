package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordFormatTest {
    // The hash was made from the documented layout with Python's hashlib.
    private static final String HASH = "11ad06d6be386acf1cacc0c1564a383c2a1f2eee1ae487a8ee05d21ceb8a1b4a";

    @TempDir
    Path directory;

    @Test
    void everyKindAndFieldComesBackAsWritten() {
        AuditEvent event = new AuditEvent();
        Map<AuditField, String> expected = new EnumMap<>(AuditField.class);
        try (Journal journal =
                Journal.builder(directory).clock(() -> Journals.NOON_NS + 123).open()) {
            for (AuditKind kind : AuditKind.values()) {
                event.begin(kind);
                for (AuditField field : AuditField.values()) {
                    expected.put(field, setSample(event, field));
                }
                journal.append(event);
            }
        }
        List<JournalRecord> records = Journals.readIntact(directory);
        assertThat(records).extracting(JournalRecord::kind).containsExactly(AuditKind.values());
        assertThat(records).allSatisfy(record -> {
            assertThat(record.fields()).isEqualTo(expected);
            assertThat(record.time()).isEqualTo("2026-01-02T12:00:00.000000123Z");
        });
    }

    private static String setSample(AuditEvent event, AuditField field) {
        int code = field.code();
        switch (field.type()) {
            case NUMBER -> event.set(field, -code);
            case AMOUNT -> event.set(field, code * 100_000_000L + 1);
            case ID -> event.set(field, -2L);
            case TEXT -> event.set(field, field + " é€😀\n");
            case BYTES -> event.set(field, new byte[] {0, -1, (byte) code});
        }
        return switch (field.type()) {
            case NUMBER -> "-" + code;
            case AMOUNT -> code + ".00000001";
            case ID -> "fffffffffffffffe";
            case TEXT -> field + " é€😀\n";
            case BYTES -> "0x00ff%02x".formatted(code);
        };
    }

    @Test
    void aRecordWithEveryFieldOverlongIsCutAndStored() {
        AuditEvent event = new AuditEvent();
        for (AuditField field : AuditField.values()) {
            switch (field.type()) {
                case TEXT -> event.set(field, "€".repeat(5000));
                case BYTES -> event.set(field, new byte[5000]);
                default -> event.set(field, 1);
            }
        }
        event.set(AuditField.RULE, "a".repeat(4095) + "😀").set(AuditField.METHOD, "a".repeat(4096));
        try (Journal journal = Journal.open(directory)) {
            for (int i = 0; i < 30; i++) {
                journal.append(event);
            }
        }
        assertThat(Journals.readIntact(directory)).hasSize(30).allSatisfy(record -> {
            assertThat(record.get(AuditField.DETAIL)).isEqualTo("€".repeat(4096) + "…");
            assertThat(record.get(AuditField.RULE)).isEqualTo("a".repeat(4095) + "…");
            assertThat(record.get(AuditField.METHOD)).isEqualTo("a".repeat(4096));
            assertThat(record.get(AuditField.DIGEST)).isEqualTo("0x" + "00".repeat(4096));
        });
    }

    @Test
    void versionOneRecordAndHeadBytesAreFrozen() throws IOException {
        try (Journal journal =
                Journal.builder(directory).clock(() -> Journals.NOON_NS).open()) {
            journal.append(new AuditEvent()
                    .begin(AuditKind.SEND)
                    .set(AuditField.SIGNATURE, new byte[] {1, 2})
                    .set(AuditField.NONCE, 7)
                    .set(AuditField.PRICE, 150_000_000)
                    .set(AuditField.SYMBOL, "BTC-USD")
                    .set(AuditField.TRACE, 0xABC));
        }
        String header = "01" + "04" + "00000060" + "0000000000000001" + "1886e830c7f08000";
        String fields = "010000000000000abc" + "8400074254432d555344" + "080000000008f0d180" + "130000000000000007"
                + "9600020102";
        assertThat(HexFormat.of().formatHex(Journals.stored(directory).get(0).bytes()))
                .isEqualTo(header + fields + HASH);
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(Journals.head(directory))))
                .isEqualTo("014c5848" + "0000000000000001" + HASH + "01" + "260a0e9d");
    }

    @Test
    void kindAndFieldCodesAreFrozen() {
        assertThat(Stream.of(AuditKind.values()).map(kind -> kind.code() + ":" + kind))
                .startsWith("1:DECISION 2:APPROVAL 3:SIGNATURE 4:SEND 5:REPLY 6:NO_REPLY 7:LATE_REPLY".split(" "));
        assertThat(Stream.of(AuditField.values()).map(field -> field.code() + ":" + field + ":" + field.type()))
                .contains("""
                        1:TRACE:ID 2:OPERATION:TEXT 3:STATUS:TEXT 4:SYMBOL:TEXT 5:SIDE:TEXT 6:TYPE:TEXT
                        7:TIME_IN_FORCE:TEXT 8:PRICE:AMOUNT 9:QUANTITY:AMOUNT 10:VALUE:AMOUNT 11:CLIENT_ORDER_ID:TEXT
                        12:ORDER_ID:TEXT 13:ORDER_STATUS:TEXT 14:FILLED:AMOUNT 15:APPROVALS_REQUIRED:NUMBER
                        16:APPROVERS:TEXT 17:CUSTODY:TEXT 18:SIGNER:TEXT 19:NONCE:NUMBER 20:EXPIRY_MS:NUMBER
                        21:DIGEST:BYTES 22:SIGNATURE:BYTES 23:REQUEST_ID:NUMBER 24:CONNECTION:NUMBER 25:METHOD:TEXT
                        26:LATENCY_NS:NUMBER 27:ERROR_CODE:TEXT 28:VENUE_CODE:NUMBER 29:RULE:TEXT 30:DETAIL:TEXT
                        """.split("\\s+"));
    }

    @Test
    void theChainCanBeRecomputedFromTheRawBytesAcrossReopeningsAndDays() throws Exception {
        Journals.write(directory, Journals.NOON_NS, 3);
        Journals.write(directory, Journals.NOON_NS, 2);
        Journals.write(directory, Journals.NOON_NS + Journals.DAY_NS, 4);
        byte[] hash = new byte[32];
        long sequence = 0;
        for (Journals.Stored record : Journals.stored(directory)) {
            byte[] bytes = record.bytes();
            MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
            sha256.update(hash);
            hash = sha256.digest(Arrays.copyOf(bytes, bytes.length - 32));
            assertThat(bytes).endsWith(hash);
            assertThat(ByteBuffer.wrap(bytes).getLong(6)).isEqualTo(++sequence);
        }
        assertThat(JournalReader.of(directory).verify())
                .isEqualTo(Journals.intact(9, HexFormat.of().formatHex(hash)));
    }

    @Test
    void chroniclesOwnTailerReadsTheSameRecords() {
        Journals.write(directory, Journals.NOON_NS, 300);
        Journals.write(directory, Journals.NOON_NS, 300);
        Journals.write(directory, Journals.NOON_NS + Journals.DAY_NS, 2);
        List<String> hashes = new ArrayList<>();
        try (ChronicleQueue queue = ChronicleQueue.singleBuilder(directory).build();
                ExcerptTailer tailer = queue.createTailer()) {
            Bytes<?> entry = Bytes.allocateElasticOnHeap();
            while (tailer.readBytes(entry.clear())) {
                byte[] bytes = entry.toByteArray();
                hashes.add(HexFormat.of().formatHex(bytes, bytes.length - 32, bytes.length));
            }
        }
        assertThat(hashes)
                .hasSize(602)
                .isEqualTo(Journals.readIntact(directory).stream()
                        .map(JournalRecord::hash)
                        .toList());
    }
}
