package io.lxdesk.examples;

import io.lxdesk.Amounts;
import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.audit.Journal;
import io.lxdesk.cache.Ladder;
import io.lxdesk.cache.OrderCache;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.ws.JsonRpcDialect;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A strategy on one thread: it signs ladders ahead of time, fires from them, and does the I/O itself. */
public final class PresigningStrategy implements ReplyHandler {
    private static final String SYMBOL = "ETH-USD";
    private static final long QUANTITY = Amounts.parse("0.5");

    private int pending;
    private long boughtUnits;
    private int unknown;

    private PresigningStrategy() {}

    /** The argument is a directory for the journal and the nonces. */
    public static void main(String[] args) {
        Path home = Path.of(args[0]);
        WalletAdapter wallet = LocalKeyWallet.generate();
        try (Sandbox venue =
                        Sandbox.builder().signer(wallet.address().toString()).start();
                Journal journal = Journal.open(home.resolve("audit"));
                LxClient client = LxClient.builder()
                        .endpoint(venue.url())
                        .credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                        .dialect(JsonRpcDialect.signing(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT)))
                        .wallet(wallet, home.resolve("nonces"))
                        .gate(PolicyGate.builder(Policy.parse("dailyLimit: 5000"))
                                .build())
                        .audit(journal)
                        .requestTimeout(Duration.ofSeconds(10))
                        .poolSize(1)
                        .callerDriven()
                        .connect();
                OrderCache cache =
                        OrderCache.builder(client, new BigDecimal("20000")).build()) {
            new PresigningStrategy().run(client, cache);
        }
    }

    private void run(LxClient client, OrderCache cache) {
        Ladder bids = Ladder.oneSided(SYMBOL, Side.BUY, "3005", "1", 5, "0.5").withTimeInForce(TimeInForce.IOC);
        prime(client, cache, bids);

        // These stand in for a signal. The third is off the ladder, and the last is over the daily limit.
        for (String signal : List.of("3001", "3002", "3010", "3009", "3008")) {
            long price = Amounts.parse(signal);
            SendResult result = cache.tryFire(SYMBOL, Side.BUY, price, QUANTITY, this);
            System.out.println(signal + ": " + result.reason());
            if (result.isTaken()) {
                pending++;
            } else if (result.code() == ErrorCode.NOT_PRESIGNED) {
                prime(client, cache, bids.centredOnUnits(price));
            }
            client.poll();
        }
        while (pending > 0) {
            client.poll();
        }
        System.out.println("bought " + Amounts.format(boughtUnits) + ", unknown " + unknown);
    }

    private static void prime(LxClient client, OrderCache cache, Ladder ladder) {
        CompletableFuture<Void> primed = cache.prime(ladder);
        // Replies, heartbeats and timeouts happen only while this thread polls.
        while (!primed.isDone()) {
            client.poll();
        }
        primed.join();
    }

    /** Runs inside poll. The reply is a view that ends with this call. */
    @Override
    public void onReply(Reply reply) {
        pending--;
        if (reply.outcome() == Outcome.UNKNOWN) {
            unknown++;
        } else if (reply.filledUnits() != Reply.NO_VALUE) {
            boughtUnits += reply.filledUnits();
        }
    }
}
