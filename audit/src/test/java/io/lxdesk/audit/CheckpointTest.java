package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test starts from records 1 to 9, signed after every third, with a copy of the checkpoints elsewhere. */
class CheckpointTest {
    private static final CheckpointKey KEY = CheckpointKey.generate();

    @TempDir
    Path directory;

    @TempDir
    Path elsewhere;

    private Path kept;
    private Path own;
    private JournalReader trusting;

    @BeforeEach
    void writeAndSign() {
        kept = elsewhere.resolve("kept");
        own = directory.resolve("20260102.checkpoints");
        trusting = JournalReader.of(directory).trust(KEY.publicKey());
        for (int i = 0; i < 3; i++) {
            Journals.write(signing(), 3);
        }
    }

    private JournalBuilder signing() {
        return Journals.at(directory, 0).checkpoints(KEY).copyCheckpointsTo(kept);
    }

    @Test
    void everyRecordIsConfirmedByTheWriterThatWroteIt() {
        Verification found = trusting.checkpoints(kept).verify();

        assertThat(found.problem()).isEmpty();
        assertThat(List.of(found.records(), found.checkpointed(), found.adopted()))
                .containsExactly(9L, 9L, 0L);
        assertThat(trusting.latestCheckpoint().orElseThrow())
                .startsWith("lxdesk-checkpoint 1 7 9 " + found.lastHash() + " 2026-01-02T12:00:00Z " + KEY.publicKey());
    }

    @Test
    void aLineIsPlainEd25519OverItsTextAsTheJdkChecksIt() throws Exception {
        String line = trusting.latestCheckpoint().orElseThrow();
        int end = line.lastIndexOf(' ');
        Signature verifier = Signature.getInstance("Ed25519");
        verifier.initVerify(KeyFactory.getInstance("Ed25519")
                .generatePublic(new X509EncodedKeySpec(
                        HexFormat.of().parseHex(KEY.publicKey().replace("ed25519:", "302a300506032b6570032100")))));
        verifier.update(line.substring(0, end).getBytes(UTF_8));

        assertThat(verifier.verify(HexFormat.of().parseHex(line.substring(end + 1))))
                .isTrue();
    }

    @Test
    void aRewrittenChainIsFoundFromTheLastTrueCheckpoint() throws Exception {
        editRecordFive(true);

        assertBroken(trusting, 4, "has another hash for record 6");
        assertThatIllegalStateException().isThrownBy(() -> trusting.trace("a")).withMessageContaining("first in doubt");
        assertThatThrownBy(Journals.at(directory, 0)::open).hasMessageContaining("has another hash for record 9");
    }

    @Test
    void aRewriteThatDropsTheCheckpointsNeedsTheKeyOrTheCopyToBeFound() throws Exception {
        editRecordFive(true);
        Files.delete(own);

        assertThat(JournalReader.of(directory).verify().problem()).isEmpty();
        assertThat(trusting.verify().problem().orElseThrow()).startsWith("it has no checkpoint");
        assertBroken(JournalReader.of(directory).checkpoints(kept), 4, "the checkpoint at " + kept);
        assertThatThrownBy(signing()::open)
                .hasMessageContaining("the last checkpoint in " + kept + " has another hash");
    }

    @Test
    void aRewriteSignedWithAnotherKeyIsFound() throws Exception {
        editRecordFive(true);
        Files.delete(own);
        Journals.write(Journals.at(directory, 0).checkpoints(CheckpointKey.generate()), 0);

        assertBroken(trusting, 1, "which is not a trusted key");
    }

    @Test
    void aWriterThatSignsOnFromARewriteDoesNotVouchForIt() throws Exception {
        editRecordFive(false);
        Files.write(own, Files.readAllLines(own).subList(0, 2));
        assertThat(trusting.verify().checkpointed()).isEqualTo(3);

        Journals.write(Journals.at(directory, 0).checkpoints(KEY), 1);

        assertThat(trusting.verify().adopted()).isEqualTo(6);
    }

    @Test
    void aClosedJournalMustEndInACheckpoint() throws Exception {
        Files.write(own, Files.readAllLines(own).subList(0, 2));

        assertThat(trusting.verify().problem()).contains("it was closed at record 9, and its last checkpoint is of 3");
    }

    @Test
    void aRollbackOfTheWholeDirectoryIsATailCutBehindTheCopy(@TempDir Path earlier) throws IOException {
        Journals.copy(directory, earlier);
        Journals.write(signing(), 2);
        Journals.copy(earlier, directory);

        assertThat(trusting.verify().problem()).isEmpty();
        assertBroken(trusting.checkpoints(kept), 10, "counts 11");
        assertThatThrownBy(signing()::open).hasMessageContaining("record 11, which the last checkpoint in");
    }

    @Test
    void aCutBehindACheckpointDoesNotPassForATornTail() throws IOException {
        List<Journals.Stored> records = Journals.stored(directory);
        Journals.erase(records.get(7));
        Journals.erase(records.get(8));
        byte[] seventh = records.get(6).bytes();
        Journals.forgeHead(directory, 7, Arrays.copyOfRange(seventh, seventh.length - 32, seventh.length), false);

        assertBroken(trusting, 8, "counts 9");
        assertThatThrownBy(Journals.at(directory, 0)::open).hasMessageContaining("record 9, which its last checkpoint");
    }

    @Test
    void anInsertedRecordIsNamedThoughItsOwnHashIsRight(@TempDir Path other) throws IOException {
        Journals.write(other, Journals.NOON_NS, 4);
        try (Journal journal = Journals.at(other, 0).open()) {
            journal.append(Journals.event(99));
            Journals.append(journal, 5);
        }
        List<Journals.Stored> places = Journals.stored(other);
        for (Journals.Stored moved : Journals.stored(directory).subList(4, 9)) {
            int sequence = (int) ByteBuffer.wrap(moved.bytes()).getLong(6);
            Journals.overwrite(places.get(0).file(), places.get(sequence).offset(), moved.bytes());
        }
        Files.copy(places.get(0).file(), Journals.queueFiles(directory).get(0), StandardCopyOption.REPLACE_EXISTING);

        assertBroken(trusting, 6, "the record in its place has sequence 5");
    }

    @Test
    void aRecordAddedAfterTheCloseIsNamed() throws IOException {
        byte[] head = Files.readAllBytes(Journals.head(directory));
        Journals.write(Journals.at(directory, 0), 1);
        Files.write(Journals.head(directory), head);

        assertBroken(trusting, 10, "follows the record at which the journal was closed");
        assertThatThrownBy(signing()::open).hasMessageContaining("follows the one at which it was closed");
    }

    @Test
    void anyChangedCharacterOfACheckpointIsReported() throws IOException {
        long start = Files.readString(own).indexOf('\n') + 1;
        for (int at = 0; at < Files.readAllLines(own).get(1).length(); at++) {
            Journals.flip(own, start + at, 1);
            assertThat(trusting.verify().problem().orElse("intact"))
                    .as("%d", at)
                    .contains("20260102.checkpoints line");
            Journals.flip(own, start + at, 1);
        }
    }

    @Test
    void aLineThatACrashLeftUnfinishedIsPassedOver() throws IOException {
        for (Path file : List.of(own, kept)) {
            Files.writeString(file, "lxdesk-checkpoint 1 10 1", StandardOpenOption.APPEND);
        }
        assertThat(trusting.checkpoints(kept).verify().problem()).isEmpty();

        Journals.write(signing(), 1);

        assertThat(trusting.checkpoints(kept).verify().checkpointed()).isEqualTo(10);
        assertThat(kept).as("it is only added to").content().contains("\nlxdesk-checkpoint 1 10 1\n");
    }

    @Test
    void aKeptFileMayComeFromAnEditorButMustHoldCheckpoints() throws IOException {
        Files.writeString(kept, "\uFEFF\r\n" + trusting.latestCheckpoint().orElseThrow());
        assertThat(JournalReader.of(directory).checkpoints(kept).verify().problem())
                .isEmpty();

        for (String text : List.of("", "\n", "hello", "lxdesk-checkpoint 1 7")) {
            Files.writeString(kept, text);
            assertThatIllegalArgumentException()
                    .isThrownBy(trusting.checkpoints(kept)::verify)
                    .withMessageStartingWith(kept.toString());
        }
    }

    @Test
    void aLiveWriterSignsAndCopiesByItself() {
        try (Journal journal = signing().checkpointEvery(Duration.ofMillis(1)).open()) {
            Journals.append(journal, 2);

            await().untilAsserted(() -> assertThat(kept).content().contains("lxdesk-checkpoint 1 10 11 "));
            assertThat(Journals.readings(journal)).containsEntry("lxdesk_journal_unsigned_records", 0.0);
        }
    }

    @Test
    void aJournalThatChangedItsKeyNeedsBothTrusted() {
        CheckpointKey next = CheckpointKey.generate();
        Journals.write(Journals.at(directory, 1).checkpoints(next), 1);

        assertThat(trusting.trust(next.publicKey()).verify().checkpointed()).isEqualTo(10);
        assertBroken(trusting, 10, "which is not a trusted key");
    }

    @Test
    void aKeyIsSavedForItsOwnerAloneAndNeverQuoted() throws IOException {
        Path file = elsewhere.resolve("key.pem");
        KEY.save(file);

        assertThat(CheckpointKey.load(file).publicKey()).isEqualTo(KEY.publicKey());
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThatThrownBy(() -> KEY.save(file)).isInstanceOf(FileAlreadyExistsException.class);
        Files.writeString(file, "canary");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CheckpointKey.load(file))
                .withMessage(file + ": not an unencrypted Ed25519 private key in PKCS#8 PEM");
        assertThatIllegalArgumentException().isThrownBy(() -> trusting.trust("ed25519:01" + "00".repeat(31)));
    }

    private void editRecordFive(boolean closed) throws Exception {
        Journals.Stored fifth = Journals.stored(directory).get(4);
        Journals.flip(fifth.file(), fifth.offset() + 25, 1);
        Journals.forge(directory, closed);
    }

    private static void assertBroken(JournalReader reader, long firstBad, String why) {
        Verification found = reader.verify();
        assertThat(found.problem().orElse("intact"))
                .startsWith("record " + firstBad + " is ")
                .contains(why);
        assertThat(found.firstBad()).hasValue(firstBad);
        assertThat(found.tornTail()).isEmpty();
    }
}
