package io.lxdesk.system;

import static io.lxdesk.ConnectionInfo.State.FAILED;
import static io.lxdesk.ConnectionInfo.State.READY;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ConnectionListener;
import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.PresignedOrder;
import io.lxdesk.Reconnect;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditKind;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class LoginTest extends StreamingDesk {
    private static final String LOGIN = "lx_authenticate";
    private static final Duration LIFETIME = Duration.ofMinutes(15);
    private static final byte[] SECRET = "canary-canary-canary-canary-1234".getBytes(US_ASCII);
    private static final Credentials.Ed25519 KEY = Credentials.ed25519(SECRET);
    private static final Credentials WRONG_KEY = Credentials.ed25519(new byte[32]);

    private final List<Duration> warnings = new CopyOnWriteArrayList<>();

    @Test
    void theExpiryWarningComesAMinuteAheadAndRepeatsUntilTheTokenIsReplaced() {
        Sandbox venue = venue();
        LxClient client = connect(withToken(venue, LIFETIME));
        assertThat(client.place(RESTING).orderId()).isNotEmpty();

        for (int seconds : new int[] {839, 1, 8, 2}) {
            pass(client, seconds);
        }
        client.rotateCredentials(token(venue, LIFETIME)).join();
        pass(client, 20);

        assertThat(warnings).containsExactly(Duration.ofSeconds(60), Duration.ofSeconds(50));
    }

    @Test
    void aShortLivedReplacementIsWarnedOfHalfwayAndNotAtOnce() {
        Sandbox venue = venue();
        LxClient client = connect(withToken(venue, Duration.ofSeconds(8)));
        pass(client, 0);

        client.rotateCredentials(token(venue, Duration.ofSeconds(8))).join();
        pass(client, 3);
        pass(client, 1);

        assertThat(warnings).containsExactly(Duration.ofSeconds(8), Duration.ofSeconds(4));
    }

    @Test
    void rotationKeepsOrdersFlowingOnTheSameConnections() {
        Sandbox venue = venue();
        LxClient client = connect(withToken(venue, LIFETIME).poolSize(3).ioThreads(2));
        client.subscribe(tradeTopic);
        List<CompletableFuture<OrderAck>> placed = new ArrayList<>();

        for (int i = 2; i < 12; i++) {
            CompletableFuture<Void> rotated = client.rotateCredentials(token(venue, LIFETIME.multipliedBy(i)));
            for (int n = 0; n < 20; n++) {
                placed.add(client.placeAsync(RESTING));
            }
            rotated.join();
        }
        placed.forEach(CompletableFuture::join);
        clock.stepWallClock(LIFETIME.multipliedBy(10));
        for (int connection = 0; connection < 3; connection++) {
            client.place(RESTING);
        }
        buy(venue, "1");

        await().until(() -> trades.size() == 1);
        assertThat(venue.orders()).hasSize(203);
        assertThat(venue.upgradeAttempts()).isEqualTo(3);
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aRefusedRotationLeavesTheOldLoginInForceEvenForTheNextConnection() {
        Sandbox venue = venue();
        LxClient client = connect(withToken(venue, LIFETIME));
        String token = venue.issueToken(LIFETIME);
        Credentials forged = Credentials.jwt(token.substring(0, token.lastIndexOf('.')) + ".AAAA");

        assertThat(failure(client.rotateCredentials(forged)).code()).isEqualTo(ErrorCode.INVALID_CREDENTIALS);
        assertThat(failure(client.rotateCredentials(WRONG_KEY)).code()).isEqualTo(ErrorCode.INVALID_CREDENTIALS);
        client.place(RESTING);
        assertThat(heard.disconnects).isEmpty();

        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> heard.connects.size() == 2);
        assertThat(client.place(RESTING).orderId()).isNotEmpty();
    }

    @Test
    void anExpiredTokenIsNeverSentAndTheVenuesVerdictMeansTheSame() {
        Sandbox venue = venue();
        ClientBuilder builder = withToken(venue, LIFETIME);

        venue.faults().reject(LOGIN, -32022, "expired");
        assertThat(catchThrowableOfType(LxException.class, builder::connect).code())
                .isEqualTo(ErrorCode.TOKEN_EXPIRED);
        clock.advance(LIFETIME);
        assertThat(catchThrowableOfType(LxException.class, builder::connect).code())
                .isEqualTo(ErrorCode.TOKEN_EXPIRED);

        assertThat(received(venue, LOGIN)).hasSize(1);
    }

    @Test
    void aTokenThatExpiresOnALiveConnectionCostsOnlyTheRequestsUntilRotation() {
        Sandbox venue = venue();
        LxClient client = connect(withToken(venue, LIFETIME));
        clock.stepWallClock(LIFETIME);

        assertFails(client.placeAsync(RESTING), Outcome.REJECTED, ErrorCode.AUTHENTICATION_FAILED);
        client.rotateCredentials(token(venue, LIFETIME)).join();

        assertThat(client.place(RESTING).orderId()).isNotEmpty();
        assertThat(heard.disconnects).isEmpty();
    }

    @Test
    void rotationRevivesAPoolThatWasGivenUp() {
        Sandbox venue = venue();
        LxClient client =
                connect(withToken(venue, LIFETIME).poolSize(2).reconnect(Reconnect.DEFAULT.withMaxAttempts(2)));
        client.subscribe(bookTopic);
        clock.stepWallClock(LIFETIME);
        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> states(client).equals(List.of(FAILED, FAILED)));

        client.rotateCredentials(token(venue, LIFETIME)).join();

        await().until(() -> states(client).equals(List.of(READY, READY)));
        awaitBestBid(client, "49990");
        assertThat(heard.errors).extracting(LxException::code).containsOnly(ErrorCode.TOKEN_EXPIRED);
    }

    @Test
    void aRefusalOfTheOldCredentialsIsNotHeldAgainstTheNew() {
        Sandbox venue = keyedVenue(Sandbox.builder());
        LxClient client = connect(to(venue));
        venue.faults().dropConnections();
        await().until(() -> !heard.disconnects.isEmpty());
        venue.faults().holdBefore(LOGIN);
        client.rotateCredentials(WRONG_KEY).join();
        await().until(() -> received(venue, LOGIN).size() == 2);

        client.rotateCredentials(KEY).join();
        venue.faults().releaseHeld();

        await().until(() -> heard.connects.size() == 2);
        assertThat(client.place(RESTING).orderId()).isNotEmpty();
    }

    @Test
    void ed25519SignsEveryRequestAndAPresignedOrderWhenItIsFired() {
        Sandbox venue = keyedVenue(Sandbox.builder().signer(WALLET.address().toString()));
        LxClient client = connect(signingTo(venue, WALLET).credentials(KEY));
        PresignedOrder presigned = client.presigner(new BigDecimal("10000"))
                .presign(List.of(RESTING), Duration.ofHours(1))
                .get(0)
                .join();
        clock.stepWallClock(Duration.ofMinutes(30));
        CompletableFuture<Outcome> fired = new CompletableFuture<>();

        assertThat(presigned.tryFire(reply -> fired.complete(reply.outcome())).isTaken())
                .isTrue();
        assertThat(fired.join()).isEqualTo(Outcome.ACCEPTED);
        client.cancel(client.place(RESTING).ref());
        client.subscribe(bookTopic);
        assertThat(client.balances()).isNotEmpty();

        assertThat(venue.received()).allMatch(request -> json(request).has("auth"));
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void anUnregisteredKeyIsRefusedOnce() {
        Sandbox venue = keyedVenue(Sandbox.builder());

        assertThat(catchThrowableOfType(LxException.class, to(venue).credentials(WRONG_KEY)::connect)
                        .code())
                .isEqualTo(ErrorCode.INVALID_CREDENTIALS);
        assertThat(venue.received()).hasSize(1);
    }

    @Test
    void aLiveConnectionCanTurnFromAnApiKeyToEd25519() {
        Sandbox venue = keyedVenue(Sandbox.builder());
        LxClient client = connect(to(venue));

        client.rotateCredentials(KEY).join();
        client.place(RESTING);

        assertThat(received(venue, PLACE)).singleElement().matches(request -> request.has("auth"));
    }

    @Test
    void noSecretReachesAnErrorAMetricOrTheJournalThoughTheVenueQuotesIt() {
        Sandbox venue = keyedVenue(Sandbox.builder());
        String token = venue.issueToken(LIFETIME);
        String proof = token.substring(token.lastIndexOf('.') + 1);
        LxClient client = connect(to(venue).credentials(Credentials.jwt(token)).audit(journal()));
        List<LxException> failures = new ArrayList<>();

        venue.faults().reject(PLACE, -32020, "token " + token + " is revoked");
        failures.add(failure(client.placeAsync(RESTING)));
        venue.faults().reject(LOGIN, -32021, "bad signature ..." + proof.substring(0, 30));
        failures.add(failure(client.rotateCredentials(Credentials.jwt(token))));
        venue.faults().reject(LOGIN, -32021, "no such key");
        failures.add(failure(client.rotateCredentials(KEY)));
        client.rotateCredentials(KEY).join();
        client.place(RESTING);
        client.close();

        StringWriter shown = new StringWriter();
        failures.addAll(heard.errors);
        failures.addAll(heard.disconnects);
        failures.forEach(failure -> failure.printStackTrace(new PrintWriter(shown, true)));
        shown.append(records() + scrape(client) + client.poolStatus() + heard.connects);
        assertThat(records())
                .anyMatch(record ->
                        record.kind() == AuditKind.REPLY && record.toString().contains("[token]"));
        assertThat(shown.toString())
                .contains("token [token] is revoked")
                .doesNotContain(proof.substring(0, 16), "canary", HexFormat.of().formatHex(SECRET));
    }

    private Sandbox keyedVenue(Sandbox.Builder builder) {
        return own(builder.clock(clock)
                .ed25519Key(HexFormat.of().formatHex(KEY.publicKey()))
                .start());
    }

    private ClientBuilder withToken(Sandbox venue, Duration lifetime) {
        return to(venue)
                .credentials(token(venue, lifetime))
                .heartbeatInterval(Duration.ofDays(1))
                .reconcileInterval(Duration.ofDays(1))
                .listener(new ConnectionListener() {
                    @Override
                    public void onTokenExpiring(Duration remaining) {
                        warnings.add(remaining);
                    }
                });
    }

    private static Credentials token(Sandbox venue, Duration lifetime) {
        return Credentials.jwt(venue.issueToken(lifetime));
    }

    /** Moves both clocks and waits for a whole tick, which each new subscription needs. */
    private void pass(LxClient client, int seconds) {
        clock.advance(Duration.ofSeconds(seconds));
        client.subscribe(tradeTopic).close();
        client.subscribe(tradeTopic).close();
    }
}
