package io.lxdesk.ws.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes JSON values, and spells them in any of the ways that the grammar allows. */
final class RandomJson {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int[] ALPHABET =
            "az09 -.:,{}[]\"\\/\b\f\n\r\t\0\u001f\u007f\u0080é\u07ff\u0800€\uffff😀\udbff\udfff"
                    .codePoints()
                    .toArray();

    // Names that mean something elsewhere in a reply, and near misses.
    private static final List<String> NAMES =
            List.of("id", "result", "error", "method", "orderId", "status", "code", "retryAfter", "i", "ids", "Id", "");

    private final Random random;

    RandomJson(Random random) {
        this.random = random;
    }

    String text() {
        int[] points = random.ints(random.nextInt(12), 0, random.nextBoolean() ? 8 : ALPHABET.length)
                .map(i -> ALPHABET[i])
                .toArray();
        return new String(points, 0, points.length);
    }

    long positive() {
        return Math.max(1, random.nextLong() >>> random.nextInt(1, 64));
    }

    JsonNode value(int depth) {
        return switch (random.nextInt(depth == 0 ? 5 : 7)) {
            case 0 -> NODES.nullNode();
            case 1 -> NODES.booleanNode(random.nextBoolean());
            case 2 -> NODES.numberNode(random.nextLong() >> random.nextInt(64));
            case 3 -> DecimalNode.valueOf(BigDecimal.valueOf(random.nextInt(), random.nextInt(-20, 20)));
            case 4 -> NODES.textNode(text());
            case 5 ->
                NODES.arrayNode()
                        .addAll(Stream.generate(() -> value(depth - 1))
                                .limit(random.nextInt(4))
                                .toList());
            default -> {
                ObjectNode object = NODES.objectNode();
                random.ints(random.nextInt(4), 0, NAMES.size())
                        .forEach(i -> object.set(NAMES.get(i), value(depth - 1)));
                yield object;
            }
        };
    }

    /** Adds members that no reader knows. */
    ObjectNode padded(ObjectNode object) {
        for (int i = random.nextInt(3); i > 0; i--) {
            object.set("x" + text(), value(3));
        }
        return object;
    }

    String spell(JsonNode value) {
        String bare;
        if (value.isObject()) {
            List<Map.Entry<String, JsonNode>> members = new ArrayList<>(value.properties());
            Collections.shuffle(members, random);
            bare = members.stream()
                    .map(member -> space() + quote(member.getKey()) + space() + ":" + spell(member.getValue()))
                    .collect(Collectors.joining(",", "{" + space(), "}"));
        } else if (value.isArray()) {
            bare = value.valueStream().map(this::spell).collect(Collectors.joining(",", "[" + space(), "]"));
        } else {
            bare = value.isTextual() ? quote(value.textValue()) : value.toString();
        }
        return space() + bare + space();
    }

    private String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(point -> {
            int shortEscape = "\"\\/\b\f\n\r\t".indexOf(point);
            if (shortEscape >= 0 && random.nextBoolean()) {
                quoted.append('\\').append("\"\\/bfnrt".charAt(shortEscape));
            } else if (point < ' ' || point == '"' || point == '\\' || random.nextInt(20) == 0) {
                HexFormat hex =
                        random.nextBoolean() ? HexFormat.of() : HexFormat.of().withUpperCase();
                for (char unit : Character.toChars(point)) {
                    quoted.append("\\u").append(hex.toHexDigits(unit));
                }
            } else {
                quoted.appendCodePoint(point);
            }
        });
        return quoted.append('"').toString();
    }

    private String space() {
        return random.nextInt(4) > 0 ? "" : " \t\r\n ".substring(random.nextInt(5));
    }
}
