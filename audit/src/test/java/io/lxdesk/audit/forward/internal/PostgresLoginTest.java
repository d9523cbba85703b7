package io.lxdesk.audit.forward.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here connects. */
class PostgresLoginTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "127.0.0.1:5432|",
                "localhost,[::1]:5433|",
                "db.invalid|verify-full",
                "localhost.invalid|verify-full",
                "localhost,db.invalid:5432|verify-full"
            })
    void offThisMachineTheServerIsVerified(String hosts, String mode) {
        assertThat(new PostgresLogin("jdbc:postgresql://" + hosts + "/audit", "u", "")
                        .properties(Duration.ofSeconds(1))
                        .getProperty("sslmode"))
                .isEqualTo(mode);
    }

    @ParameterizedTest
    @ValueSource(strings = {"u:canary@localhost/a", "localhost/a?password=canary", "localhost/a?sslPassword=canary"})
    void aSecretInTheUrlIsRefusedAndNotRepeated(String rest) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new PostgresLogin("jdbc:postgresql://" + rest, "u", ""))
                .withMessageContaining("no password in it")
                .withMessageNotContaining("canary");
    }
}
