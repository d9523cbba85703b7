package io.lxdesk.policy.internal.input;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * A YAML value that knows its place. Scalars stay as the text that was typed, so no amount passes through a double.
 * Every fault is an {@link IllegalArgumentException} of one line that starts with the file and line.
 */
public final class YamlNode {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[0-9]{1,9}");

    private final String source;
    private final String name;
    private final Node node;

    private YamlNode(String source, String name, Node node) {
        this.source = source;
        this.name = name;
        this.node = node;
    }

    public static YamlNode load(Path file) {
        return parse(file.toString(), TextFile.read(file, MAX_BYTES));
    }

    public static YamlNode parse(String source, String text) {
        Node root;
        try {
            root = new Yaml().compose(new StringReader(text));
        } catch (MarkedYAMLException e) {
            // Its own message quotes the line, which may hold a secret, so it is not kept as the cause.
            String context = e.getContext() == null ? "" : e.getContext() + ", ";
            throw new IllegalArgumentException(place(source, e.getProblemMark()) + "not valid YAML: "
                    + (context + e.getProblem()).replaceAll("\\s+", " "));
        } catch (ReaderException e) {
            long line = 1
                    + text.codePoints()
                            .takeWhile(c -> c != e.getCodePoint())
                            .filter(c -> c == '\n')
                            .count();
            throw new IllegalArgumentException(
                    "%s line %s: not valid YAML: character U+%04X is not allowed"
                            .formatted(source, line, e.getCodePoint()),
                    e);
        } catch (YAMLException | IllegalArgumentException e) {
            throw new IllegalArgumentException(source + ": not valid YAML: " + e.getMessage(), e);
        }
        if (root == null
                || (root instanceof MappingNode mapping && mapping.getValue().isEmpty())) {
            throw new IllegalArgumentException(source + ": the file is empty");
        }
        return new YamlNode(source, "", root);
    }

    /** Reads a mapping that may have these keys, each once, and no other. */
    public Mapping mapping(String... validKeys) {
        if (!(node instanceof MappingNode mapping)) {
            throw error("expected keys and values, such as '" + validKeys[validKeys.length - 1] + ": …'");
        }
        List<String> valid = List.of(validKeys);
        for (NodeTuple entry : mapping.getValue()) {
            YamlNode keyNode = new YamlNode(source, name, entry.getKeyNode());
            String key = keyNode.text();
            if (!valid.contains(key)) {
                throw keyNode.error(
                        "unknown key '" + key + "'; the nearest valid key is '" + Spelling.nearest(key, valid) + "'");
            }
        }
        return new Mapping(this, entries());
    }

    /** Reads a mapping whose keys are the user's own names, each once, in the order of the file. */
    public Map<String, YamlNode> entries() {
        if (!(node instanceof MappingNode mapping)) {
            throw error("expected names and values, such as 'name: …'");
        }
        Map<String, YamlNode> values = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            YamlNode keyNode = new YamlNode(source, name, entry.getKeyNode());
            String key = keyNode.text();
            if (values.put(key, new YamlNode(source, name.isEmpty() ? key : name + "." + key, entry.getValueNode()))
                    != null) {
                throw keyNode.error("key '" + key + "' is given twice");
            }
        }
        return values;
    }

    public boolean isMapping() {
        return node instanceof MappingNode;
    }

    public List<YamlNode> list() {
        if (!(node instanceof SequenceNode sequence)) {
            throw error("expected a list, such as [a, b]");
        }
        return sequence.getValue().stream()
                .map(item -> new YamlNode(source, name, item))
                .toList();
    }

    /** A key with nothing after it is an error, and never the same as leaving the key out. */
    public String text() {
        if (!(node instanceof ScalarNode scalar)) {
            throw error("expected a single value");
        }
        if (scalar.getTag().equals(Tag.NULL) || scalar.getValue().isBlank()) {
            throw error("has no value");
        }
        return scalar.getValue();
    }

    public int wholeNumber() {
        if (!WHOLE_NUMBER.matcher(text()).matches()) {
            throw error("expected a whole number from 0 up, not '" + text() + "'");
        }
        return Integer.parseInt(text());
    }

    /** Converts the text, and adds this place to the converter's complaint. */
    public <T> T as(Function<String, T> converter) {
        String text = text();
        return here(() -> converter.apply(text));
    }

    /** Adds this place to the complaint of a step that uses the value. */
    public <T> T here(Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public IllegalArgumentException error(String problem) {
        return new IllegalArgumentException(place(source, node.getStartMark())
                + (name.isEmpty() ? "" : name + ": ")
                + problem.replaceAll("\\R", " "));
    }

    private static String place(String source, @Nullable Mark mark) {
        return source + (mark == null ? "" : " line " + (mark.getLine() + 1)) + ": ";
    }

    /** The values of a mapping whose keys have been checked. */
    public static final class Mapping {
        private final YamlNode whole;
        private final Map<String, YamlNode> values;

        private Mapping(YamlNode whole, Map<String, YamlNode> values) {
            this.whole = whole;
            this.values = values;
        }

        public Optional<YamlNode> optional(String key) {
            return Optional.ofNullable(values.get(key));
        }

        public YamlNode required(String key) {
            return optional(key).orElseThrow(() -> whole.error("key '" + key + "' is missing"));
        }

        /** A file without a {@code version} key is version 1. */
        public void requireVersion(int supported) {
            YamlNode version = values.get("version");
            if (version != null && version.wholeNumber() != supported) {
                throw version.error("this release reads version " + supported + " only");
            }
        }
    }
}
