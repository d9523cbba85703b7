package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static io.lxdesk.sandbox.Peer.topic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class TokensTest extends TradingFixture {
    private static final String HS256 = "{\"alg\":\"HS256\",\"typ\":\"JWT\"}";
    private static final String CLAIMS = "{\"sub\":\"sandbox-key\",\"exp\":1700000060}";

    @Override
    Sandbox.Builder configure(Sandbox.Builder builder) {
        return builder.maxConnectionsPerKey(1);
    }

    @Test
    void issuesAStandardJwt() throws GeneralSecurityException {
        assertThat(sandbox.issueToken(Duration.ofMillis(60_999))).isEqualTo(jwt(HS256, CLAIMS, Sandbox.API_SECRET));
    }

    @Test
    void aLoginLastsAsLongAsItsTokenAndARenewalKeepsSubscriptions() throws IOException {
        String token = sandbox.issueToken(Duration.ofSeconds(60));
        result(logIn(token));
        peer.subscribe(topic("orders", null));
        clock.advance(59_999);
        result(peer.call("lx_getBalances", params()));

        clock.advance(1);

        assertThat(code(peer.call("lx_getBalances", params()))).isEqualTo(-32020);
        assertThat(code(logIn(token))).isEqualTo(-32022);
        result(logIn(sandbox.issueToken(Duration.ofSeconds(60))));
        accepted(limit("SOL-USD", "buy", "1", "1"));
        assertThat(peer.notices()).hasSize(2);
    }

    @Test
    void aBadTokenLeavesTheFirstLoginInForce() throws IOException, GeneralSecurityException {
        List<String> tokens = List.of(
                "",
                "a.b.c",
                jwt(HS256, CLAIMS, "other"),
                jwt(HS256, CLAIMS, Sandbox.API_SECRET) + ".",
                jwt("{\"alg\":\"none\"}", CLAIMS, Sandbox.API_SECRET),
                jwt(HS256, CLAIMS.replace("sandbox-key", "other"), Sandbox.API_SECRET),
                jwt(HS256, "{\"sub\":\"sandbox-key\"}", Sandbox.API_SECRET),
                jwt(HS256, "{", Sandbox.API_SECRET));

        for (String token : tokens) {
            assertThat(code(logIn(token))).as(token).isEqualTo(-32021);
        }
        result(peer.call("lx_getBalances", params()));
    }

    private JsonNode logIn(String token) throws IOException {
        return peer.call("lx_authenticate", params().put("token", token));
    }

    private static String jwt(String header, String claims, String secret) throws GeneralSecurityException {
        Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
        String signed =
                base64.encodeToString(header.getBytes(UTF_8)) + "." + base64.encodeToString(claims.getBytes(UTF_8));
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
        return signed + "." + base64.encodeToString(mac.doFinal(signed.getBytes(UTF_8)));
    }
}
