package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.protocol.Ban;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import io.lxdesk.threshold.internal.store.Records;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A node's keys, and their store. Once a write has failed, memory and disk may differ, so nothing more is done. */
final class KeyRing {
    private static final String PREFIX = "key/";

    /** Called under a key's lock, so it must take no session's or pool's. */
    interface Listener {
        void banned(KeyConf conf, Ban ban);

        void stopped(String why);
    }

    final Listener listener;
    private final Records records;
    private final Map<String, KeyState> keys = new ConcurrentSkipListMap<>();
    private volatile @Nullable String fault;

    KeyRing(Records records, Listener listener) {
        this.records = records;
        this.listener = listener;
    }

    void load() throws IOException {
        Map<String, byte[]> stored = records.all();
        stored.forEach((name, bytes) -> {
            if (name.startsWith(PREFIX)) {
                String keyId = name.substring(PREFIX.length());
                keys.put(keyId, In.read(bytes, new KeyState(keyId, this)::load));
            }
            Arrays.fill(bytes, (byte) 0);
        });
        if (stored.getOrDefault(Records.RESTORED, new byte[0]).length > 0) {
            keys.values().forEach(KeyState::markRestored);
            records.put(Records.RESTORED, new byte[0]);
        }
    }

    Optional<KeyState> find(String keyId) {
        return Optional.ofNullable(keys.get(keyId));
    }

    KeyState get(String keyId) {
        return find(keyId).orElseThrow(() -> new Refusal(ErrorCode.KEY_NOT_FOUND, "it has no key " + keyId));
    }

    synchronized KeyState getOrAdd(String keyId) {
        if (!keys.containsKey(keyId) && keys.size() >= KeyStatus.MAX_KEYS) {
            throw new Refusal(
                    ErrorCode.INVALID_REQUEST, "it holds " + KeyStatus.MAX_KEYS + " keys, which is the limit");
        }
        return keys.computeIfAbsent(keyId, id -> new KeyState(id, this));
    }

    /** As last loaded or saved. It takes no key's lock, which is held while the disk is written. */
    List<KeyStatus> lastStatuses() {
        return keys.values().stream()
                .map(key -> key.lastStatus)
                .filter(Objects::nonNull)
                .toList();
    }

    List<KeyStatus> statuses() {
        return keys.values().stream().map(KeyState::status).toList();
    }

    void save(String keyId, Supplier<byte[]> encoder) {
        requireWritable();
        byte[] state = {};
        try {
            state = encoder.get();
            records.put(PREFIX + keyId, state);
        } catch (IOException | RuntimeException | Error e) {
            String why = "it cannot write its shares, and does nothing more until it is restarted: " + e.getMessage();
            fault = why;
            listener.stopped(why);
            requireWritable();
        } finally {
            Arrays.fill(state, (byte) 0);
        }
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    void requireWritable() {
        String why = fault;
        if (why != null) {
            throw new Refusal(ErrorCode.INTERNAL_ERROR, why);
        }
    }

    void close() {
        fault = "it is stopping";
        keys.values().forEach(KeyState::wipe);
    }
}
