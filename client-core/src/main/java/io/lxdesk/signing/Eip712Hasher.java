package io.lxdesk.signing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The struct and array encoding of EIP-712, over one set of type definitions. */
final class Eip712Hasher {
    private static final Pattern NAME = Pattern.compile("[A-Za-z_$][A-Za-z0-9_$]*");
    private static final Pattern ARRAY = Pattern.compile("(.+)\\[([1-9][0-9]{0,8})?]");

    private record Member(String name, String type) {}

    private final Map<String, List<Member>> structs = new HashMap<>();

    Eip712Hasher(JsonNode types) {
        for (Map.Entry<String, JsonNode> struct : types.properties()) {
            String name = struct.getKey();
            if (!NAME.matcher(name).matches()
                    || Eip712Atoms.isAtom(name)
                    || !struct.getValue().isArray()) {
                throw new IllegalArgumentException("types." + name + ": not a struct's name and its list of members");
            }
            List<Member> members = new ArrayList<>();
            Set<String> seen = new HashSet<>();
            for (JsonNode member : struct.getValue()) {
                String memberName = member.path("name").asText();
                if (!member.path("name").isTextual()
                        || !NAME.matcher(memberName).matches()
                        || !seen.add(memberName)) {
                    throw new IllegalArgumentException(
                            "types." + name + ": bad or repeated member '" + memberName + "'");
                }
                members.add(new Member(memberName, member.path("type").asText()));
            }
            structs.put(name, members);
        }
    }

    static byte[] digest(byte[] domainSeparator, byte[] structHash) {
        return Keccak.hash(ByteBuffer.allocate(2 + 2 * Keccak.LENGTH)
                .putShort((short) 0x1901)
                .put(domainSeparator)
                .put(structHash)
                .array());
    }

    byte[] typeHash(String struct) {
        Set<String> referenced = new TreeSet<>();
        collectStructs(struct, referenced);
        referenced.remove(struct);
        StringBuilder text = new StringBuilder(describe(struct));
        referenced.forEach(other -> text.append(describe(other)));
        return Keccak.hash(text.toString().getBytes(US_ASCII));
    }

    byte[] hashStruct(String struct, JsonNode value, String place) {
        List<Member> members = members(struct);
        if (!value.isObject()) {
            throw new IllegalArgumentException(place + ": expected an object of type " + struct);
        }
        for (Map.Entry<String, JsonNode> given : value.properties()) {
            if (members.stream().noneMatch(member -> member.name().equals(given.getKey()))) {
                throw new IllegalArgumentException(
                        place + "." + given.getKey() + ": not a member of " + struct + ", so it would go unsigned");
            }
        }
        ByteBuffer words =
                ByteBuffer.allocate((1 + members.size()) * Keccak.LENGTH).put(typeHash(struct));
        for (Member member : members) {
            words.put(encode(member.type(), value.path(member.name()), place + "." + member.name()));
        }
        return Keccak.hash(words.array());
    }

    private byte[] encode(String type, JsonNode value, String place) {
        if (value.isMissingNode() || value.isNull()) {
            throw new IllegalArgumentException(place + ": missing");
        }
        Matcher array = ARRAY.matcher(type);
        if (array.matches()) {
            if (!value.isArray() || (array.group(2) != null && Integer.parseInt(array.group(2)) != value.size())) {
                throw new IllegalArgumentException(place + ": expected an array of type " + type);
            }
            ByteBuffer words = ByteBuffer.allocate(value.size() * Keccak.LENGTH);
            for (int i = 0; i < value.size(); i++) {
                words.put(encode(array.group(1), value.get(i), place + "[" + i + "]"));
            }
            return Keccak.hash(words.array());
        }
        if (structs.containsKey(type)) {
            return hashStruct(type, value, place);
        }
        try {
            return Eip712Atoms.encode(type, value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(place + ": " + e.getMessage(), e);
        }
    }

    // Types are checked here as well, because an empty array has no element that would show a bad one.
    private void collectStructs(String struct, Set<String> found) {
        if (!found.add(struct)) {
            return;
        }
        for (Member member : members(struct)) {
            String element = member.type();
            for (Matcher array = ARRAY.matcher(element); array.matches(); array = ARRAY.matcher(element)) {
                element = array.group(1);
            }
            if (structs.containsKey(element)) {
                collectStructs(element, found);
            } else if (!Eip712Atoms.isAtom(element)) {
                throw new IllegalArgumentException(
                        "types." + struct + "." + member.name() + ": unsupported type '" + member.type() + "'");
            }
        }
    }

    private String describe(String struct) {
        return members(struct).stream()
                .map(member -> member.type() + " " + member.name())
                .collect(Collectors.joining(",", struct + "(", ")"));
    }

    private List<Member> members(String struct) {
        List<Member> members = structs.get(struct);
        if (members == null) {
            throw new IllegalArgumentException("types: '" + struct + "' is not defined");
        }
        return members;
    }
}
