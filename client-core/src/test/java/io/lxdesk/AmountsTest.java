package io.lxdesk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
    private static final BigDecimal LARGEST = new BigDecimal("92233720368.54775807");

    private final Random random = new Random(1);

    @Test
    void everyTickFromOneThousandthToOneIsExact() {
        for (int tick = 1; tick <= 999; tick++) {
            String text = "0." + Integer.toString(1000 + tick).substring(1);
            assertThat(Amounts.parse(text)).as(text).isEqualTo(tick * 100_000L);
            assertThat(Amounts.format(tick * 100_000L)).isEqualTo(text.replaceAll("0+$", ""));
        }
    }

    @Test
    void conversionsAgreeWithBigDecimal() {
        for (int i = 0; i < 20_000; i++) {
            long units = anyUnits() * (random.nextBoolean() ? 1 : -1);
            BigDecimal exact = new BigDecimal(units).divide(new BigDecimal(100_000_000));
            assertThat(Amounts.toDecimal(units)).isEqualTo(exact);
            assertThat(Amounts.format(units)).isEqualTo(exact.toPlainString());
            assertThat(Amounts.toUnits(exact.setScale(12))).isEqualTo(units);
            assertThat(Amounts.parse(exact.toPlainString())).isEqualTo(units);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "-0, 0",
        "5., 500000000",
        ".5, 50000000",
        "007, 700000000",
        "0.00000001, 1",
        "1.500000000000, 150000000",
        "92233720368.54775807, 9223372036854775807"
    })
    void readsEveryPlainSpelling(String text, long units) {
        assertThat(Amounts.parse(text)).isEqualTo(units);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "-", "+1", " 1", "1\n", "1,000", "1_000", "1e3", "1.2.3", "0x10", "NaN", "١٢"})
    void refusesTextThatIsNotAPlainDecimal(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Amounts.parse(text))
                .withMessageContaining("not a plain decimal");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.000000001", "1.000000005", "-0.123456789", "1e-999999999"})
    void refusesToRound(String amount) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Amounts.toUnits(new BigDecimal(amount)))
                .withMessageContaining("more than 8 decimal places");
    }

    @ParameterizedTest
    @ValueSource(strings = {"92233720368.54775808", "-92233720368.54775808", "184467440737.09551617", "1e999999999"})
    void refusesAmountsThatWouldOverflow(String amount) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Amounts.toUnits(new BigDecimal(amount)))
                .withMessageContaining("beyond the largest amount");
    }

    @Test
    void valueIsTheExactProductRoundedUpOrAnOverflow() {
        int overflows = 0;
        for (int i = 0; i < 10_000; i++) {
            long price = anyUnits();
            long quantity = anyUnits();
            BigDecimal exact = BigDecimal.valueOf(price, 8)
                    .multiply(BigDecimal.valueOf(quantity, 8))
                    .setScale(8, RoundingMode.CEILING);
            if (exact.compareTo(LARGEST) > 0) {
                overflows++;
                assertThatThrownBy(() -> Amounts.value(price, quantity)).isInstanceOf(ArithmeticException.class);
            } else {
                assertThat(Amounts.value(price, quantity))
                        .isEqualTo(exact.unscaledValue().longValueExact());
            }
        }
        assertThat(overflows).isBetween(500, 5_000);
    }

    @Test
    void valueIsRightAtBothEndsOfItsRange() {
        assertThat(Amounts.value(1, 1)).isEqualTo(1);
        assertThat(Amounts.value(0, Long.MAX_VALUE)).isZero();
        assertThat(Amounts.value(Long.MAX_VALUE, Amounts.ONE)).isEqualTo(Long.MAX_VALUE);
        assertThat(Amounts.value(Amounts.ONE, Long.MAX_VALUE)).isEqualTo(Long.MAX_VALUE);
        assertThatThrownBy(() -> Amounts.value(Long.MAX_VALUE, Amounts.ONE + 1))
                .isInstanceOf(ArithmeticException.class);
    }

    @Test
    void valueRefusesNegativeFactors() {
        assertThatIllegalArgumentException().isThrownBy(() -> Amounts.value(-1, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> Amounts.value(1, -1));
    }

    /** Of every magnitude, and often round. */
    private long anyUnits() {
        long units = random.nextLong() >>> random.nextInt(1, 64);
        return units
                - units
                        % BigInteger.TEN
                                .pow(random.nextInt(3) * random.nextInt(6))
                                .longValueExact();
    }
}
