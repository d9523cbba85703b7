package io.lxdesk.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SignAllTest {
    private static final Signature FIRST = Signature.of(BigInteger.ONE, BigInteger.ONE, 0);
    private static final Signature SECOND = Signature.of(BigInteger.TWO, BigInteger.TWO, 0);

    private final CompletableFuture<Signature> first = new CompletableFuture<>();
    private final CompletableFuture<Signature> second = new CompletableFuture<>();
    private final LxException refusal = new LxException(ErrorCode.SIGNING_FAILED, "refused");

    private final WalletAdapter wallet = new WalletAdapter() {
        @Override
        public String custody() {
            return "scripted";
        }

        @Override
        public Address address() {
            return Address.parse("0x" + "11".repeat(20));
        }

        @Override
        public CompletableFuture<Signature> sign(SignRequest request) {
            return switch (request.id()) {
                case "first" -> first;
                case "second" -> second;
                default -> throw refusal;
            };
        }
    };

    @Test
    void signaturesComeInTheOrderAskedWhateverOrderTheyFinishIn() {
        CompletableFuture<List<Signature>> all = signAll("first", "second");
        second.complete(SECOND);
        assertThat(all).isNotDone();
        first.complete(FIRST);
        assertThat(all).isCompletedWithValue(List.of(FIRST, SECOND));
    }

    @Test
    void oneRefusalFailsTheBatchAtOnceAndCancelsTheRest() {
        CompletableFuture<List<Signature>> all = signAll("first", "second");
        second.completeExceptionally(refusal);

        assertThatThrownBy(() -> all.getNow(null)).cause().isSameAs(refusal);
        assertThat(first).isCancelled();
    }

    @Test
    void aWalletThatThrowsFailsTheBatchAndCancelsWhatItHadBegun() {
        CompletableFuture<List<Signature>> all = signAll("first", "thrown");

        assertThatThrownBy(() -> all.getNow(null)).cause().isSameAs(refusal);
        assertThat(first).isCancelled();
    }

    @Test
    void nothingMoreIsAskedOnceAPartHasFailed() {
        first.completeExceptionally(refusal);
        assertThat(signAll("first", "second")).isCompletedExceptionally();
        assertThat(second).as("a part that was asked for would be cancelled").isNotDone();
    }

    @Test
    void cancellingTheBatchCancelsItsParts() {
        signAll("first", "second").cancel(false);
        assertThat(first).isCancelled();
        assertThat(second).isCancelled();
    }

    private CompletableFuture<List<Signature>> signAll(String... ids) {
        Signable message =
                TypedData.parse(Vectors.ORDERS.at("/cases/0/typedData").toString());
        return wallet.signAll(Stream.of(ids)
                .map(id -> new SignRequest(id, message, Instant.MAX))
                .toList());
    }
}
