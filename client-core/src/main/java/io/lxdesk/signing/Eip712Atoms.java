package io.lxdesk.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.util.BigIntegers;

/** The 32-byte encoding of EIP-712's atomic and dynamic values. */
final class Eip712Atoms {
    private static final int WORD = Keccak.LENGTH;
    private static final Pattern SIZED = Pattern.compile("(uint|int|bytes)([1-9][0-9]{0,2})");
    private static final Pattern DECIMAL = Pattern.compile("-?[0-9]{1,100}");
    private static final Pattern HEX_NUMBER = Pattern.compile("0x[0-9a-fA-F]{1,100}");
    private static final Set<String> UNSIZED = Set.of("bool", "address", "string", "bytes");

    private Eip712Atoms() {}

    static boolean isAtom(String type) {
        Matcher sized = SIZED.matcher(type);
        if (!sized.matches()) {
            return UNSIZED.contains(type);
        }
        int size = Integer.parseInt(sized.group(2));
        return sized.group(1).equals("bytes") ? size <= WORD : size % 8 == 0 && size <= 8 * WORD;
    }

    /** The type has passed {@link #isAtom}. */
    static byte[] encode(String type, JsonNode value) {
        Matcher sized = SIZED.matcher(type);
        if (sized.matches()) {
            int size = Integer.parseInt(sized.group(2));
            return sized.group(1).equals("bytes") ? fixedBytes(size, value) : integer(type, size, value);
        }
        return switch (type) {
            case "bool" -> word(bool(value) ? BigInteger.ONE : BigInteger.ZERO);
            case "address" -> word(new BigInteger(1, Address.parse(text(value)).toBytes()));
            case "string" -> Keccak.hash(text(value).getBytes(UTF_8));
            default -> Keccak.hash(bytes(value));
        };
    }

    private static byte[] integer(String type, int bits, JsonNode value) {
        String text = value.isIntegralNumber() || value.isTextual() ? value.asText() : "";
        BigInteger number;
        if (DECIMAL.matcher(text).matches()) {
            number = new BigInteger(text);
        } else if (HEX_NUMBER.matcher(text).matches()) {
            number = new BigInteger(text.substring(2), 16);
        } else {
            throw new IllegalArgumentException("expected a whole number");
        }
        boolean fits =
                type.startsWith("u") ? number.signum() >= 0 && number.bitLength() <= bits : number.bitLength() < bits;
        if (!fits) {
            throw new IllegalArgumentException(number + " is out of range for " + type);
        }
        return word(number);
    }

    private static byte[] fixedBytes(int size, JsonNode value) {
        byte[] bytes = bytes(value);
        if (bytes.length != size) {
            throw new IllegalArgumentException("expected " + size + " bytes, not " + bytes.length);
        }
        return Arrays.copyOf(bytes, WORD);
    }

    private static byte[] word(BigInteger number) {
        return BigIntegers.asUnsignedByteArray(WORD, number.mod(BigInteger.ONE.shiftLeft(8 * WORD)));
    }

    private static boolean bool(JsonNode value) {
        if (!value.isBoolean()) {
            throw new IllegalArgumentException("expected true or false");
        }
        return value.booleanValue();
    }

    private static byte[] bytes(JsonNode value) {
        String text = text(value);
        if (!text.startsWith("0x")
                || text.length() % 2 != 0
                || !text.chars().skip(2).allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("expected 0x and pairs of hex digits");
        }
        return HexFormat.of().parseHex(text, 2, text.length());
    }

    private static String text(JsonNode value) {
        if (!value.isTextual() || !UTF_8.newEncoder().canEncode(value.textValue())) {
            throw new IllegalArgumentException("expected well-formed text");
        }
        return value.textValue();
    }
}
