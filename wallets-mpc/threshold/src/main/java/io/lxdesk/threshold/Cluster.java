package io.lxdesk.threshold;

import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.key.Pins;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The signer nodes that a client or a node trusts, and where to find them. Immutable; any thread may use one. */
public record Cluster(List<Node> nodes) {
    /**
     * One node.
     *
     * @param id from 1 to 255
     * @param identity its pinned public key, as {@link ShareStore#identity()} gives it
     */
    public record Node(int id, String host, int port, String identity) {
        public Node {
            Parties.check(List.of(id));
            Pins.publicKeyOf(identity);
            if (host.isBlank() || port < 1 || port > 0xFFFF) {
                throw new IllegalArgumentException("node " + id + " needs a host, and a port from 1 to 65535");
            }
        }
    }

    public Cluster {
        nodes = nodes.stream().sorted(Comparator.comparingInt(Node::id)).toList();
        Parties.check(nodes.stream().map(Node::id).toList());
        if (nodes.size() < 2 || nodes.stream().map(Node::identity).distinct().count() < nodes.size()) {
            throw new IllegalArgumentException("a cluster has at least two nodes, each with an identity of its own");
        }
    }

    public Optional<Node> node(int id) {
        return nodes.stream().filter(node -> node.id() == id).findFirst();
    }

    /** In ascending order. */
    public List<Integer> ids() {
        return nodes.stream().map(Node::id).toList();
    }
}
