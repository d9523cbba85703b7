package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.LxException;
import io.lxdesk.policy.LimitUse;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.policy.TradingState;
import io.lxdesk.policy.TradingState.Mode;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The limits and the kill switch. */
final class DeskRoutes {
    private final Controls controls;
    private final PolicyGate gate;
    private final @Nullable Scraper metrics;
    private final Consumer<String> log;

    DeskRoutes(Controls controls, @Nullable Scraper metrics, Consumer<String> log) {
        this.metrics = metrics;
        this.controls = controls;
        this.gate = controls.gate();
        this.log = log;
    }

    List<Route> routes() {
        return List.of(
                Route.get("/api/trading", Role.VIEWER, call -> state(gate.tradingState())),
                Route.get("/api/limits", Role.VIEWER, call -> limits()),
                Route.post("/api/halt", Role.OPERATOR, this::halt),
                Route.post("/api/reduce-only", Role.OPERATOR, call -> change(call, Mode.REDUCE_ONLY)),
                Route.post("/api/resume", Role.OPERATOR, call -> change(call, Mode.NORMAL)));
    }

    private static ObjectNode state(TradingState state) {
        return Call.object()
                .put("mode", state.mode().name().toLowerCase(Locale.ROOT))
                .put("by", state.by())
                .put("reason", state.reason())
                .put("since", state.by().isEmpty() ? null : state.since().toString())
                .put("stamp", stamp(state));
    }

    private static String stamp(TradingState state) {
        return state.mode() + " " + state.since();
    }

    private JsonNode limits() {
        if (!controls.hasPolicy()) {
            throw new Refusal(Refusal.UNAVAILABLE, "the console started without the policy");
        }
        Policy policy = gate.policy();
        ObjectNode json = Call.object()
                .put("policy", policy.hash())
                .put("currency", policy.currency())
                .put("countsOpenOrders", controls.trades());
        ArrayNode limits = json.putArray("limits");
        for (LimitUse use : gate.usage()) {
            used(use)
                    .ifPresent(used -> limits.addObject()
                            .put("rule", use.rule())
                            .put("used", plain(used))
                            .put("limit", use.limit().map(DeskRoutes::plain).orElse(null))
                            .put(
                                    "percent",
                                    use.limit()
                                            .map(limit -> percent(used, limit))
                                            .orElse(null)));
        }
        return json;
    }

    /** Only counts are taken from the metrics, whose amounts have been through a double. */
    private Optional<BigDecimal> used(LimitUse use) {
        if (controls.trades() || !use.rule().endsWith("maxOpenOrders")) {
            return Optional.of(use.used().add(use.usedByOthers()));
        }
        return Stream.ofNullable(metrics)
                .flatMap(scraper -> scraper.latest().samples().stream())
                .filter(sample -> sample.name().equals("policy_limit_used")
                        && use.rule().equals(sample.labels().get("rule")))
                .map(Sample::value)
                .max(Comparator.naturalOrder());
    }

    private static String plain(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString();
    }

    /** Rounded down, so that only a limit that is used up shows 100. */
    private static BigDecimal percent(BigDecimal used, BigDecimal limit) {
        return limit.signum() == 0
                ? BigDecimal.valueOf(100)
                : used.max(BigDecimal.ZERO).movePointRight(2).divide(limit, 1, RoundingMode.DOWN);
    }

    /** A halt holds on this host whatever else fails, so what fails is a warning and not a refusal. */
    private JsonNode halt(Call call) {
        String reason = call.text("reason");
        List<String> warnings = new ArrayList<>();
        try {
            gate.halt(call.user().name(), reason);
        } catch (UncheckedIOException e) {
            warnings.add("Trading is halted here, but not all is done: " + e.getMessage());
        }
        if (controls.onlyHalts() != null) {
            warnings.add("Trading is halted here, but other hosts may not have been told: " + controls.onlyHalts());
        }
        log.accept(gate.tradingState().toString());
        try {
            controls.cancelAll().run();
        } catch (LxException | IllegalArgumentException | UncheckedIOException e) {
            warnings.add("Trading is halted, but the console could not cancel at the venue, so orders may still be"
                    + " open unless a trading process is running: " + e.getMessage());
        }
        warnings.forEach(warning -> log.accept("warning: " + warning));
        ObjectNode json = state(gate.tradingState());
        warnings.forEach(json.putArray("warnings")::add);
        return json;
    }

    /** Nobody ends a halt that they have not seen. */
    private JsonNode change(Call call, Mode mode) {
        String reason = call.text("reason");
        if (controls.onlyHalts() != null) {
            throw new Refusal(Refusal.CONFLICT, "nothing was changed: " + controls.onlyHalts());
        }
        TradingState now = gate.tradingState();
        if (!call.text("seen").equals(stamp(now))) {
            throw new Refusal(Refusal.CONFLICT, "nothing was changed, because meanwhile " + now);
        }
        try {
            if (mode == Mode.NORMAL) {
                gate.resume(call.user().name(), reason);
            } else {
                gate.reduceOnly(call.user().name(), reason);
            }
        } catch (IllegalStateException e) {
            throw new Refusal(Refusal.CONFLICT, e.getMessage());
        }
        log.accept(gate.tradingState().toString());
        return state(gate.tradingState());
    }
}
