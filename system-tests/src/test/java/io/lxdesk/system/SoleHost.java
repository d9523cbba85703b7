package io.lxdesk.system;

import io.lxdesk.policy.spi.Leases;
import io.lxdesk.policy.spi.Leases.Claim;
import io.lxdesk.policy.spi.Leases.Share;
import io.lxdesk.policy.spi.SharedState;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A shared state that stores nothing and grants every lease. Each call first runs the hook. */
record SoleHost(Runnable hook) implements SharedState, Leases {
    static final long OTHERS_USE = 3;

    @Override
    public Optional<Leases> leases() {
        return Optional.of(this);
    }

    @Override
    public Optional<String> read(String key) {
        hook.run();
        return Optional.empty();
    }

    @Override
    public Map<String, String> readAll(String prefix) {
        hook.run();
        return Map.of();
    }

    @Override
    public boolean swap(String key, String expected, String next) {
        hook.run();
        return true;
    }

    @Override
    public Duration lifetime() {
        return Duration.ofMinutes(1);
    }

    @Override
    public int slicePercent() {
        return 10;
    }

    @Override
    public List<Share> join(Host host) {
        hook.run();
        return List.of();
    }

    @Override
    public List<Share> renew(Host host, List<Claim> claims, boolean complete) {
        hook.run();
        return claims.stream()
                .map(claim -> new Share(claim.counter(), claim.day(), claim.want(), OTHERS_USE, OTHERS_USE))
                .toList();
    }

    @Override
    public void leave() {}
}
