package io.lxdesk.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks that every contender completes orders and every figure is reported. It judges no speed. */
class SuiteTest {
    @ParameterizedTest
    @CsvSource({
        "CLIENT, rtt_p50_over_floor peer_over_rtt_p50 peer_over_rtt_p99 throughput_over_peer fire_p50_ns "
                + "book_updates_over_jackson",
        "SIGNING, web3j_over_digest web3j_over_sign dkls_sign_ns dkls_3_of_5_bytes cluster_presigned_p50_ns",
        "AUDIT, append_over_chronicle append_encrypted_ns append_synced_ns verify_10k_per_second restart_10k_us",
        "POLICY, policy_check_ns policy_check_bytes_per_op policy_check_and_settle_ns",
        "ZAP, ws_over_zap_rtt_p50 ws_over_zap_raw_rtt_p50 protobuf_over_zap_encode_1kb protobuf_over_zap_decode_100kb "
                + "protobuf_over_zap_peek_1mb nested_over_zap_decode_1kb zap_decode_1mb_ns zap_decode_1mb_bytes_per_op"
    })
    void reportsItsFigures(Suite suite, String names, @TempDir Path scratch) throws Exception {
        Figures figures = new Figures();

        suite.run(new Budget(Duration.ofMillis(5), 0, 2), scratch, figures);

        assertThat(figures.all()).containsKeys(names.split(" "));
        figures.all()
                .forEach((name, value) ->
                        assertThat(value.signum()).as(name).isGreaterThan(name.contains("bytes") ? -1 : 0));
    }
}
