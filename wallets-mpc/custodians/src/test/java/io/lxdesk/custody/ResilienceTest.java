package io.lxdesk.custody;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.custody.CustodyRequest.State;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Retries, limits, the circuit breaker and failed logins. */
@ParameterizedClass
@EnumSource(Kind.class)
class ResilienceTest extends Rig {
    @Parameter
    Kind kind;

    private int calls;

    @BeforeEach
    void open() {
        start(kind);
        calls = fake.calls().size();
    }

    @Test
    void aReadIsTriedThreeTimes() {
        fake.faults().failNext(2, 503);
        custodian.checkLogin();
        fake.faults().failNext(3, 500);

        LxException failure = assertThrows(custodian::checkLogin, ErrorCode.CUSTODY_UNAVAILABLE);

        assertThat(callsAfter(calls)).containsExactly("GET 503", "GET 503", "GET 200", "GET 500", "GET 500", "GET 500");
        assertThat(failure).hasMessageContaining("HTTP 500").hasMessageContaining("(request id ");
        assertThat(fake.failedLogins()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "400,INVALID_REQUEST",
        "401,INVALID_CREDENTIALS",
        "403,AUTHENTICATION_FAILED",
        "404,KEY_NOT_FOUND",
        "409,INVALID_REQUEST",
        "302,PROTOCOL_ERROR"
    })
    void aRefusalIsNotTriedAgain(int status, ErrorCode code) {
        fake.faults().failNext(1, status);

        assertThrows(custodian::checkLogin, code);

        assertThat(callsAfter(calls)).containsExactly("GET " + status);
    }

    @Test
    void retryAfterSilencesEveryCallForThatLong() {
        fake.faults().rateLimitNext(1, Duration.ofSeconds(7));

        assertThat(assertThrows(custodian::checkLogin, ErrorCode.RATE_LIMITED).retryAfter())
                .contains(Duration.ofSeconds(7));
        pass(Duration.ofMillis(6999));
        assertThrows(() -> kind.addresses(custodian), ErrorCode.RATE_LIMITED);
        pass(Duration.ofMillis(1));
        custodian.checkLogin();

        assertThat(callsAfter(calls)).containsExactly("GET 429", "GET 200");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void aRequestWaitsOutARateLimit(int retryAfter) {
        fake.faults().rateLimitNext(4, Duration.ofSeconds(retryAfter));
        long startNs = nanos.get();

        assertSigned(wallet.sign(request(1)), 1);

        assertThat(fake.signings()).hasSize(1);
        assertThat(Duration.ofNanos(nanos.get() - startNs)).isGreaterThanOrEqualTo(Duration.ofSeconds(4L * retryAfter));
    }

    @Test
    void aWaitThatWouldOutlastTheDeadlineIsNotBegun() {
        fake.faults().rateLimitNext(1, Duration.ofMinutes(10));

        CompletableFuture<Signature> signature = wallet.sign(new SignRequest("soon", order(1), START.plusSeconds(30)));

        await().until(signature::isDone);
        assertFails(signature, ErrorCode.RATE_LIMITED);
    }

    @Test
    void anOutageWhileWaitingLosesNothing() {
        fake.faults().requireApproval(true);
        CompletableFuture<Signature> signature = wallet.sign(request(1));
        String id = reach(State.AWAITING_APPROVAL).providerId();

        fake.faults().failNext(4, 502);
        fake.approve(id);

        assertSigned(signature, 1);
        assertThat(callsAfter(calls)).filteredOn("GET 502"::equals).hasSize(4);
    }

    @Test
    void aCustodianThatCannotBeReachedFailsARequestAtOnce() {
        fake.close();
        assertThat(assertThrows(custodian::checkLogin, ErrorCode.CUSTODY_UNAVAILABLE))
                .hasMessageContaining("cannot be reached at 127.0.0.1:");

        CompletableFuture<Signature> signature = wallet.sign(request(1));

        await().until(signature::isDone);
        assertFails(signature, ErrorCode.CUSTODY_UNAVAILABLE);
    }

    @Test
    void theBreakerOpensAndCloses() {
        fake.faults().failNext(1000, 500);
        for (int i = 0; i < 4; i++) {
            assertThrows(custodian::checkLogin, ErrorCode.CUSTODY_UNAVAILABLE);
        }
        assertThat(fake.calls()).hasSize(10);
        assertThat(scrape(custodian)).contains("_circuit_open 1\n", "_up 0\n");
        assertThat(assertFails(wallet.sign(request(1)), ErrorCode.CUSTODY_UNAVAILABLE))
                .hasMessageContaining("left alone");
        assertThat(fake.calls()).hasSize(10);

        fake.faults().failNext(0, 500);
        now.set(START.plusSeconds(11));

        assertSigned(wallet.sign(request(2)), 2);
        assertThat(scrape(custodian)).contains("_circuit_open 0\n", "_up 1\n");
    }

    @Test
    void ourOwnRateLimitHoldsCallsBack() {
        Custodian limited =
                own(onFake(kind.login(fake)).rateLimit(2, Duration.ofHours(1)).build());
        limited.checkLogin();
        limited.checkLogin();

        assertThat(assertThrows(limited::checkLogin, ErrorCode.RATE_LIMITED)).hasMessageContaining("is spent");

        assertThat(callsAfter(calls)).hasSize(2);
    }

    @Test
    void pollsLeaveAThirdOfTheRateLimit() {
        wallet = kind.wallet(own(
                onFake(kind.login(fake)).rateLimit(600, Duration.ofMinutes(10)).build()));
        fake.faults().requireApproval(true);
        wallet.signAll(requests(20));
        await().until(() -> heard.size() == 40);
        int before = fake.calls().size();
        long startNs = nanos.get();

        passUntil(() -> fake.calls().size() >= before + 140);

        // A burst of 101, and then one in each second and a half. Unpaced, they would take 4 s.
        assertThat(Duration.ofNanos(nanos.get() - startNs)).isGreaterThan(Duration.ofSeconds(58));
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 403})
    void anotherCallsRefusalDoesNotEndARequest(int status) {
        CompletableFuture<Signature> signature = wallet.sign(request(1));
        await().until(() -> heard.size() == 2);
        fake.faults().failNext(1, status);
        assertThatThrownBy(custodian::checkLogin).hasMessageContaining("HTTP " + status);

        assertSigned(signature, 1);
    }

    @Test
    void aCallerWhoBlocksHoldsUpNoOtherRequest() {
        fake.faults().stallNextIn(kind.awaitingApproval);
        CompletableFuture<Signature> second = wallet.sign(new SignRequest("soon", order(1), START.plusSeconds(5)))
                .exceptionally(failure -> wallet.sign(request(2)).join());
        await().until(() -> heard.size() == 2);

        assertSigned(second, 2);
        reach(State.CANCELLED);
    }

    @Test
    void aBadLoginFailsOnceHoweverManyCallAtOnce() {
        Custodian bad = own(onFake(kind.badLogin(fake)).build());
        ExecutorService pool = Executors.newFixedThreadPool(8);
        own(pool::shutdown);

        List<CompletableFuture<Void>> logins = IntStream.range(0, 40)
                .mapToObj(i -> CompletableFuture.runAsync(bad::checkLogin, pool))
                .toList();

        await().until(() -> logins.stream().allMatch(CompletableFuture::isDone));
        logins.forEach(login ->
                assertThat(assertFails(login, ErrorCode.INVALID_CREDENTIALS)).hasMessageNotContaining("wrong-secret"));
        assertThat(fake.failedLogins()).isEqualTo(1);
    }
}
