package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Unguessable names for things that the server remembers. Each owner's oldest gives way, and only to that owner's
 * newest. Any thread may call it.
 */
final class Tokens<T> {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final int mostEach;
    private final Function<T, String> owner;
    private final Map<String, T> held = new LinkedHashMap<>();

    Tokens(int mostEach, Function<T, String> owner) {
        this.mostEach = mostEach;
        this.owner = owner;
    }

    synchronized String issue(T value) {
        List<String> own = held.entrySet().stream()
                .filter(entry -> owner.apply(entry.getValue()).equals(owner.apply(value)))
                .map(Map.Entry::getKey)
                .toList();
        if (own.size() == mostEach) {
            held.remove(own.get(0));
        }
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        String token = HexFormat.of().formatHex(bytes);
        held.put(key(token), value);
        return token;
    }

    synchronized Optional<T> find(String token) {
        return Optional.ofNullable(held.get(key(token)));
    }

    synchronized Optional<T> take(String token) {
        return Optional.ofNullable(held.remove(key(token)));
    }

    synchronized void dropAll(Predicate<T> test) {
        held.values().removeIf(test);
    }

    /** Hashed, so that the time of a look-up says nothing about a token. */
    private static String key(String token) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
