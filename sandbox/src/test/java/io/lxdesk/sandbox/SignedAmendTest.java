package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.message;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class SignedAmendTest extends TradingFixture {
    @Override
    Sandbox.Builder configure(Sandbox.Builder builder) {
        return builder.signer(Wallet.ADDRESS);
    }

    @Test
    void anAmendmentIsSignedOverTheTermsAfterIt() throws IOException {
        ObjectNode change = accepted(Wallet.signBid(limit("SOL-USD", "buy", "100", "2"), "SOL-USD", 100, 2, 1))
                .put("price", "101");

        assertThat(code(peer.call("lx_amendOrder", change))).isEqualTo(-32021);
        assertThat(code(peer.call("lx_amendOrder", Wallet.signBid(change, "SOL-USD", 100, 2, 2))))
                .isEqualTo(-32021);
        assertThat(code(peer.call("lx_amendOrder", Wallet.signBid(change, "SOL-USD", 101, 2, 1))))
                .isEqualTo(-32003);
        result(peer.call("lx_amendOrder", Wallet.signBid(change, "SOL-USD", 101, 2, 2)));
        assertThat(change("USD")).isEqualByComparingTo("-202");

        sandbox.faults().restart();
        try (Peer fresh = Peer.loggedIn(sandbox)) {
            assertThat(message(fresh.call("lx_amendOrder", change))).isEqualTo("nonce 2 is already used");
        }
    }

    @Test
    void aStopOrderIsRefusedSignedOrNot() throws IOException {
        ObjectNode stop =
                limit("SOL-USD", "buy", "100", "2").put("type", "stop_limit").put("stopPrice", "99");

        assertThat(code(peer.place(stop))).isEqualTo(-32013);
        assertThat(code(peer.place(Wallet.signBid(stop, "SOL-USD", 100, 2, 1)))).isEqualTo(-32013);
    }
}
