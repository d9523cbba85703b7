package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Unguessable names for things that the server remembers, of which the oldest gives way. Any thread may call it. */
final class Tokens<T> {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final int capacity;
    private final Map<String, T> held = new LinkedHashMap<>();

    Tokens(int capacity) {
        this.capacity = capacity;
    }

    synchronized String issue(T value) {
        if (held.size() == capacity) {
            held.remove(held.keySet().iterator().next());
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
