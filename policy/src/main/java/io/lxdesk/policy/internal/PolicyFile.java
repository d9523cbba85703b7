package io.lxdesk.policy.internal;

import io.lxdesk.Amounts;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.signing.Address;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The keys of {@code policy.yaml}. */
public final class PolicyFile {
    private static final Pattern CURRENCY = Pattern.compile("[A-Za-z0-9]{1,16}");
    private static final Pattern SYMBOL = Pattern.compile("[^\\s\\p{Z}\\p{C}:,]+");

    private PolicyFile() {}

    public static Rules read(YamlNode file) {
        YamlNode.Mapping policy = file.mapping(
                "version", "currency", "maxOrderValue", "dailyLimit", "allowedSymbols", "allowedDestinations", "tiers");
        policy.requireVersion(1);
        return new Rules(
                policy.optional("currency")
                        .map(node -> node.as(PolicyFile::currency))
                        .orElse("USD"),
                policy.optional("maxOrderValue").map(PolicyFile::amount).orElse(Rules.UNLIMITED),
                policy.optional("dailyLimit").map(PolicyFile::amount).orElse(Rules.UNLIMITED),
                policy.optional("allowedSymbols")
                        .map(node -> set(node, PolicyFile::symbol))
                        .orElse(null),
                policy.optional("allowedDestinations")
                        .map(node -> set(node, Address::parse))
                        .orElse(null),
                policy.optional("tiers").map(PolicyFile::tiers).orElse(List.of(new Rules.Tier(Rules.UNLIMITED, 0))));
    }

    private static List<Rules.Tier> tiers(YamlNode list) {
        List<Rules.Tier> tiers = new ArrayList<>();
        long previous = -1;
        for (YamlNode item : list.list()) {
            YamlNode.Mapping tier = item.mapping("upTo", "approvals");
            long upTo = tier.optional("upTo").map(PolicyFile::amount).orElse(Rules.UNLIMITED);
            if (upTo <= previous) {
                throw item.error("this tier can never apply: bounds must rise, and only the last tier may have none");
            }
            tiers.add(new Rules.Tier(upTo, tier.required("approvals").wholeNumber()));
            previous = upTo;
        }
        if (tiers.isEmpty()) {
            throw list.error("needs at least one tier");
        }
        return List.copyOf(tiers);
    }

    private static String currency(String text) {
        if (!CURRENCY.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a currency code such as USD");
        }
        return text;
    }

    // YAML folds an over-indented line into the list item above it, which would swallow a limit.
    private static String symbol(String text) {
        if (!SYMBOL.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not one symbol such as BTC-USD");
        }
        return text;
    }

    private static long amount(YamlNode node) {
        long units = node.as(Amounts::parse);
        if (units < 0) {
            throw node.error("must not be negative");
        }
        return units;
    }

    // A HashSet, because it can be asked about null.
    private static <T> Set<T> set(YamlNode list, Function<String, T> parser) {
        return list.list().stream().map(item -> item.as(parser)).collect(Collectors.toCollection(HashSet::new));
    }
}
