package io.lxdesk.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class AddressTest {
    private static final String CHECKSUMMED = "0xF606F4aD0D846D98164316760837E652556453A6";

    @Test
    void takesEitherSingleCaseAndPrintsTheChecksummedForm() {
        Address address = Address.parse(CHECKSUMMED);
        assertThat(Address.parse(CHECKSUMMED.toLowerCase(Locale.ROOT)))
                .isEqualTo(address)
                .hasSameHashCodeAs(address)
                .hasToString(CHECKSUMMED);
        assertThat(Address.parse("0x" + CHECKSUMMED.substring(2).toUpperCase(Locale.ROOT)))
                .isEqualTo(address);
    }

    @Test
    void mixedCaseCatchesATypingError() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Address.parse(CHECKSUMMED.replace("F606", "f606")))
                .withMessageContaining("checksum");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Address.parse(CHECKSUMMED.replace("846", "864")))
                .withMessageContaining("checksum");
    }

    @Test
    void refusesOtherShapesWithoutRepeatingThem() {
        for (String text :
                List.of("", CHECKSUMMED.substring(2), CHECKSUMMED + "\n", CHECKSUMMED.replace('F', 'G'), Vectors.KEY)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Address.parse(text))
                    .withMessage("an address is 0x and 40 hex digits");
        }
    }

    @Test
    void aCallerCannotChangeItsBytes() {
        Address address = Address.parse(CHECKSUMMED);
        address.toBytes()[0]++;
        assertThat(address).hasToString(CHECKSUMMED);
    }
}
