package io.lxdesk.cli.web;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One line of Prometheus's text format, whose name has lost its {@code lxdesk_}. Immutable. */
record Sample(String name, Map<String, String> labels, BigDecimal value) {
    private static final String PREFIX = "lxdesk_";
    private static final Pattern LINE = Pattern.compile("(\\w+)(?:\\{(.*)})? +(\\S+)(?: +\\S+)?", Pattern.DOTALL);
    private static final Pattern LABEL = Pattern.compile("\\G *(\\w+)=\"((?:[^\"\\\\]++|\\\\.)*+)\" *,?");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
    // The exponent is bounded, since arithmetic on a huge one would fill the heap.
    private static final Pattern FINITE = Pattern.compile("[+-]?[0-9]{1,40}(\\.[0-9]{0,40})?([eE][+-]?[0-9]{1,3})?");
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Inf", "+Inf", "-Inf");

    /** The finite samples of lxdesk's own series. Throws {@link IllegalArgumentException} naming the line. */
    static List<Sample> parseAll(String text) {
        List<Sample> samples = new ArrayList<>();
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            if (!lines.get(i).startsWith(PREFIX)) {
                continue;
            }
            Matcher line = LINE.matcher(lines.get(i).substring(PREFIX.length()).strip());
            if (line.matches() && FINITE.matcher(line.group(3)).matches()) {
                samples.add(new Sample(
                        line.group(1),
                        labels(Objects.requireNonNullElse(line.group(2), ""), i + 1),
                        new BigDecimal(line.group(3))));
            } else if (!line.matches() || !NOT_FINITE.contains(line.group(3))) {
                throw notASample(i + 1);
            }
        }
        return samples;
    }

    static BigDecimal finite(String number) {
        if (!FINITE.matcher(number).matches()) {
            throw new IllegalArgumentException("a bucket's bound is not a number");
        }
        return new BigDecimal(number);
    }

    private static Map<String, String> labels(String text, int lineNumber) {
        Map<String, String> labels = new TreeMap<>();
        Matcher label = LABEL.matcher(text);
        int end = 0;
        while (label.find()) {
            labels.put(
                    label.group(1),
                    ESCAPE.matcher(label.group(2))
                            .replaceAll(escape ->
                                    escape.group(1).equals("n") ? "\n" : Matcher.quoteReplacement(escape.group(1))));
            end = label.end();
        }
        if (end != text.length()) {
            throw notASample(lineNumber);
        }
        return Collections.unmodifiableMap(labels);
    }

    private static IllegalArgumentException notASample(int lineNumber) {
        return new IllegalArgumentException("line " + lineNumber + " is not in Prometheus's text format");
    }
}
