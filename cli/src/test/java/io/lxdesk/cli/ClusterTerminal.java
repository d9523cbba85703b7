package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Address;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.threshold.Signers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** A desk, and a cluster of node processes with a 2-of-3 key on the first three. */
abstract class ClusterTerminal extends Terminal {
    static final String ADMIN = " --config @/c/admin.yaml";
    static final String PLACE =
            "order place --symbol BTC-USD --side buy --price 49000 --quantity 0.1 --config @/desk.yaml";
    static final OrderScheme SCHEME = Eip712OrderScheme.of(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT));

    static {
        Awaitility.setDefaultTimeout(Duration.ofSeconds(90));
    }

    NodeProcesses nodes;
    String keyId;
    String address;
    private final AtomicLong nonces = new AtomicLong();

    void setUpCluster(int size) throws IOException {
        run("cluster init @/c --port 0 --nodes " + size).exits(0);
        for (String client : List.of("c/admin.yaml", "c/trader.yaml")) {
            edit(client, "version: 1", "version: 1\ntimeout: 1m");
        }
        nodes = new NodeProcesses(dir.resolve("c"));
    }

    void generateKey() throws IOException {
        Run made = run("keys generate --nodes 1,2,3 --json" + ADMIN).exits(0);
        assertThat(made.err()).contains("node 3: stored", "activating epoch 1");
        keyId = made.json().path("id").asText();
        address = made.json().path("address").asText();
        edit("desk.yaml", "custody: local", "custody: threshold");
        edit("desk.yaml", "keyFile: dev.key", "signers: c/trader.yaml\n  key: " + keyId);
    }

    @AfterEach
    void killNodes() {
        if (nodes != null) {
            nodes.close();
        }
    }

    Signers trader() {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return SignersFile.load(dir.resolve("c/trader.yaml"), new Console(nowhere, nowhere, Map.of()))
                .builder()
                .build();
    }

    void assertSigns(WalletAdapter wallet) {
        Instant later = Instant.now().plus(Duration.ofMinutes(2));
        OrderMessage order = new OrderMessage(
                SCHEME, Order.limit("LUX-USD", Side.BUY, "1", "1"), nonces.incrementAndGet(), later.toEpochMilli());
        assertThat(wallet.sign(new SignRequest("test", order, later)).join().recover(order.digest()))
                .contains(Address.parse(address));
    }

    JsonNode key() throws IOException {
        return run("keys list --json" + ADMIN).exits(0).json().get(0);
    }
}
