package io.lxdesk.signing;

import static io.lxdesk.signing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Hash;

class TypedDataTest {
    private static final String BOX = """
            {"types": {
               "EIP712Domain": [{"name": "name", "type": "string"}],
               "Box": [{"name": "value", "type": "%s"}],
               "Zone": [{"name": "leg", "type": "Leg"}, {"name": "area", "type": "Area"}],
               "Leg": [{"name": "symbol", "type": "string"}, {"name": "sizes", "type": "uint32[]"}],
               "Area": [{"name": "code", "type": "uint8"}]},
             "domain": {"name": "test"}, "primaryType": "Box", "message": {"value": %s}}""";

    static Stream<Arguments> values() {
        return Vectors.read("/eip712-values.json")
                .get("cases")
                .valueStream()
                .map(row -> Arguments.of(
                        row.get("type").asText(),
                        row.get("value").toString(),
                        row.get("digest").asText()));
    }

    // Arrays are where web3j has gone wrong, so it is not the judge here.
    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("values")
    void arraysAndStructsHashAsInEthers(String type, String value, String digest) {
        assertThat(hex(box(type, value).digest())).isEqualTo(digest);
    }

    // Ethers refuses such a type, so the standard's steps are spelled out.
    @Test
    void aStructThatHoldsItselfIsNamedOnce() {
        String typeHash = Hash.sha3String("Box(Box[] value)");
        String inner = keccak(typeHash, keccak());
        String outer = keccak(typeHash, keccak(inner));
        String domain = keccak(Hash.sha3String("EIP712Domain(string name)"), Hash.sha3String("test"));

        assertThat(hex(box("Box[]", "[{\"value\": []}]").digest())).isEqualTo(keccak("0x1901", domain, outer));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "uint",
                "int",
                "uint7",
                "uint08",
                "uint264",
                "bytes0",
                "bytes33",
                "byte",
                "fixed128x18",
                "function",
                "Missing",
                "uint8[0]",
                "uint8[-1]",
                "uint8[",
                "uint8 ",
                ""
            })
    void refusesAnUnsupportedTypeEvenInAnEmptyArray(String type) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> box(type, "1"))
                .withMessageStartingWith("types.Box.value: unsupported type");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> box(type + "[]", "[]"))
                .withMessageStartingWith("types.Box.value: unsupported type");
    }

    @Test
    void everyIntegerWidthTakesItsRangeAndNothingBeyond() {
        for (int bits = 8; bits <= 256; bits += 8) {
            BigInteger half = BigInteger.ONE.shiftLeft(bits - 1);
            assertRange("uint" + bits, BigInteger.ZERO, half.shiftLeft(1).subtract(BigInteger.ONE));
            assertRange("int" + bits, half.negate(), half.subtract(BigInteger.ONE));
        }
    }

    private static void assertRange(String type, BigInteger lowest, BigInteger highest) {
        assertThat(box(type, lowest.toString()).digest())
                .isNotEqualTo(box(type, highest.toString()).digest());
        for (BigInteger outside : List.of(lowest.subtract(BigInteger.ONE), highest.add(BigInteger.ONE))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> box(type, outside.toString()))
                    .withMessageContaining("out of range for " + type);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uint8      | 1.5                    | : expected a whole number
            uint8      | 1e2                    | : expected a whole number
            uint8      | ""                     | : expected a whole number
            uint8      | true                   | : expected a whole number
            uint8      | "0x100"                | : 256 is out of range
            uint8      | null                   | : missing
            uint8[]    | [1, 256]               | [1]: 256 is out of range
            uint8[]    | [null]                 | [0]: missing
            uint8[]    | 1                      | : expected an array
            uint8[2]   | [1]                    | : expected an array
            uint8[2][] | [[1, 2], [1, 2, 3]]    | [1]: expected an array
            bool       | "false"                | : expected true or false
            string     | 1                      | : expected well-formed text
            string     | "\\ud83d"              | : expected well-formed text
            bytes      | "abcd"                 | : expected 0x
            bytes      | "0xabc"                | : expected 0x
            bytes      | "0xzz"                 | : expected 0x
            bytes4     | "0xab"                 | : expected 4 bytes
            bytes1     | "0xabcd"               | : expected 1 bytes
            address    | "0x11"                 | : an address is
            Area       | []                     | : expected an object
            Area       | {}                     | .code: missing
            Area       | {"code": 1, "fee": 2}  | .fee: not a member
            """)
    void refusesAValueThatDoesNotFitAndNamesItsPlace(String type, String value, String complaint) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> box(type, value))
                .withMessageStartingWith("message.value" + complaint);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "primaryType": "Box" | "primaryType": "Crate"          | is not defined
            "primaryType": "Box" | "primaryType": "EIP712Domain"   | wallets disagree
            "EIP712Domain":      | "Domain":                       | is not defined
            {"name": "test"}     | {"name": "test", "chainId": 1}  | would go unsigned
            "Area":              | "uint8":                        | not a struct
            "Area":              | "A(uint8 x)":                   | not a struct
            "name": "sizes"      | "name": "symbol"                | bad or repeated member
            "name": "sizes"      | "name": "a,uint8 b"             | bad or repeated member
            {"value": 1}         | {"value": 1, "value": 2}        | not JSON
            {"value": 1}}        | {"value": 1}} {}                | not JSON
            """)
    void refusesADocumentThatCouldBeReadTwoWays(String part, String replacement, String complaint) {
        String json = BOX.formatted("uint8", "1").replace(part, replacement);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedData.parse(json))
                .withMessageContaining(complaint);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "[]", "{}", "{", "{\"types\": 1}"})
    void refusesWhatIsNotTypedData(String json) {
        assertThatIllegalArgumentException().isThrownBy(() -> TypedData.parse(json));
    }

    @Test
    void aCallerCannotChangeTheDigest() {
        TypedData data = box("uint8", "1");
        data.digest()[0]++;
        assertThat(data.digest()).isEqualTo(box("uint8", "1").digest());
    }

    private static TypedData box(String type, String value) {
        return TypedData.parse(BOX.formatted(type, value));
    }

    private static String keccak(String... hexParts) {
        return Hash.sha3("0x" + String.join("", hexParts).replace("0x", ""));
    }
}
