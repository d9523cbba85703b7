package io.lxdesk.cli;

import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.SignerLogin;
import io.lxdesk.threshold.Signers;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/**
 * How one client reaches the signer nodes: {@code admin.yaml} or {@code trader.yaml}, and the cluster file it names.
 */
record SignersFile(Cluster cluster, Signers.Builder builder) {
    // A command starts cold, and so may the nodes.
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    static SignersFile load(Path file, Console console) {
        YamlNode whole = YamlNode.load(file);
        YamlNode.Mapping settings = whole.mapping("version", "identityFile", "apiKeyEnv", "timeout", "cluster");
        settings.requireVersion(1);
        Function<YamlNode, Path> path = node -> node.as(file::resolveSibling);
        Cluster cluster = cluster(path.apply(settings.required("cluster")));
        SignerLogin login;
        if (Values.oneOf(whole, settings, "identityFile", "apiKeyEnv").equals("identityFile")) {
            login = Values.secretFile(settings.required("identityFile"), path, SignerLogin::load);
        } else {
            String apiKey = Values.variable(settings.required("apiKeyEnv"), console);
            login = settings.required("apiKeyEnv").here(() -> SignerLogin.apiKey(apiKey));
        }
        Signers.Builder builder = Signers.builder(cluster, login)
                .timeout(TIMEOUT)
                .listener(fault -> console.progress("warning: " + fault.getMessage()));
        return new SignersFile(
                cluster,
                settings.optional("timeout")
                        .map(node -> node.as(text -> builder.timeout(Words.duration(text))))
                        .orElse(builder));
    }

    static Cluster cluster(Path file) {
        YamlNode.Mapping settings = YamlNode.load(file).mapping("version", "nodes");
        settings.requireVersion(1);
        List<Cluster.Node> nodes = settings.required("nodes").list().stream()
                .map(SignersFile::node)
                .toList();
        return settings.required("nodes").here(() -> new Cluster(nodes));
    }

    private static Cluster.Node node(YamlNode item) {
        YamlNode.Mapping node = item.mapping("id", "address", "identity");
        int id = node.required("id").wholeNumber();
        InetSocketAddress address = node.required("address").as(Values::address);
        String identity = node.required("identity").text();
        return item.here(() -> new Cluster.Node(id, address.getHostString(), address.getPort(), identity));
    }
}
