package io.lxdesk.sandbox.internal.auth;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.sandbox.internal.venue.Refusal;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class UsedNoncesTest {
    private final UsedNonces nonces = new UsedNonces(2, Refusal.Reason.BAD_ORDER);

    @Test
    void aFullTableForgetsOnlyWhatHasExpired() {
        spend(1, 200, 0);
        spend(2, 100, 0);

        assertThatThrownBy(() -> spend(3, 300, 100)).hasMessageContaining("2 unexpired nonces");
        assertThatThrownBy(() -> spend(2, 300, 101)).hasMessage("nonce 2 is already used");
        spend(3, 300, 101);
        assertThatThrownBy(() -> spend(1, 200, 101)).hasMessage("nonce 1 is already used");
    }

    private void spend(long nonce, long expiryMs, long nowMs) {
        nonces.spend(BigInteger.valueOf(nonce), BigInteger.valueOf(expiryMs), BigInteger.valueOf(nowMs));
    }
}
