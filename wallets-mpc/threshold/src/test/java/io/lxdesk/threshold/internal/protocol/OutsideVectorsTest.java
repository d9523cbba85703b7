package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.ChildKey;
import io.lxdesk.threshold.internal.key.Identities;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.math.SeededRandom;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** The vectors of RFC 9591 and BIP-340. They are other people's, so they are read from beside the repository. */
class OutsideVectorsTest {
    private static final HexFormat HEX = HexFormat.of();

    private static Path file(String name) {
        Path folder = Path.of(System.getProperty("lxdesk.root"), "..", "shared", "vectors");
        if ("true".equals(System.getenv("CI"))) {
            assertThat(folder).isDirectory();
        }
        assumeTrue(Files.isDirectory(folder), () -> "the outside vectors are not in " + folder);
        return folder.resolve(name);
    }

    private static byte[] bytes(JsonNode node, String name) {
        return HEX.parseHex(node.required(name).asText());
    }

    @Test
    void matchesEveryValueOfTheRfcForEd25519() throws IOException {
        assertMatches("frost-ed25519-sha512.json", FrostSuite.ED25519, KeyScheme.ED25519);
    }

    @Test
    void matchesEveryValueOfTheRfcForSecp256k1() throws IOException {
        assertMatches(
                "frost-secp256k1-sha256.json",
                new FrostSuite(Secp256k1.CURVE, "FROST-secp256k1-SHA256-v1", false),
                KeyScheme.BIP340);
    }

    private static void assertMatches(String name, FrostSuite suite, KeyScheme scheme) throws IOException {
        JsonNode vector = new ObjectMapper().readTree(file(name).toFile());
        JsonNode inputs = vector.required("inputs");
        Curve curve = suite.curve();
        byte[] message = bytes(inputs, "message");
        Scalar secret = curve.reduce(bytes(inputs, "group_secret_key"));
        Scalar slope = curve.reduce(
                HEX.parseHex(inputs.at("/share_polynomial_coefficients/0").asText()));
        IntFunction<Scalar> shareOf = id -> secret.plusProduct(slope, curve.scalar(id));
        List<Point> publicShares = new ArrayList<>();
        for (JsonNode party : inputs.required("participant_shares")) {
            int id = party.required("identifier").asInt();
            assertThat(curve.encode(shareOf.apply(id))).isEqualTo(bytes(party, "participant_share"));
            publicShares.add(curve.times(shareOf.apply(id)));
        }
        KeyConf conf = new KeyConf(
                new Terms("key", scheme, 1, 2, Identities.roster(1, 2, 3)),
                new byte[32],
                curve.times(secret),
                publicShares,
                new byte[32]);
        FrostKey key = new FrostKey(suite, conf, ChildKey.of(conf, KeyPath.ROOT), curve.scalar(1));
        assertThat(key.toBytes()).isEqualTo(bytes(inputs, "group_public_key"));

        SortedMap<Integer, JsonNode> first = new TreeMap<>();
        vector.at("/round_one_outputs/outputs")
                .forEach(output -> first.put(output.required("identifier").asInt(), output));
        List<Frost> signers = new ArrayList<>();
        first.forEach((id, output) -> signers.add(new Frost(
                new KeyShare(conf, id, shareOf.apply(id), Map.of()),
                key,
                List.copyOf(first.keySet()),
                new byte[0],
                message,
                new SeededRandom(
                        0, bytes(output, "hiding_nonce_randomness"), bytes(output, "binding_nonce_randomness")))));
        SortedMap<Integer, byte[]> shares = new Run<>(signers).completed();
        SortedMap<Integer, FrostRound.Commitment> commitments = new TreeMap<>();
        shares.forEach((id, share) -> commitments.put(id, FrostRound.Commitment.read(curve, In.of(share))));
        FrostRound round = new FrostRound(key, commitments, message);
        first.forEach((id, output) -> {
            Map.of(
                            "hiding",
                            commitments.get(id).hiding(),
                            "binding",
                            commitments.get(id).binding())
                    .forEach((kind, point) -> {
                        byte[] input = new Out()
                                .raw(bytes(output, kind + "_nonce_randomness"))
                                .scalar(curve, shareOf.apply(id))
                                .toBytes();
                        assertThat(curve.encode(suite.toScalar("nonce", input)))
                                .isEqualTo(bytes(output, kind + "_nonce"));
                        assertThat(point.toBytes()).isEqualTo(bytes(output, kind + "_nonce_commitment"));
                    });
            assertThat(round.bindingInput(id)).isEqualTo(bytes(output, "binding_factor_input"));
            assertThat(curve.encode(round.bindingFactor(id))).isEqualTo(bytes(output, "binding_factor"));
        });
        assertThat(vector.at("/round_two_outputs/outputs"))
                .hasSize(2)
                .allSatisfy(output -> assertThat(
                                shares.get(output.required("identifier").asInt()))
                        .endsWith(bytes(output, "sig_share")));
        assertThat(key.combine(message, shares)).isEqualTo(bytes(vector.required("final_output"), "sig"));
    }

    @Test
    void theBip340VerifierGivesEveryPublishedVerdict() throws IOException {
        List<String> lines = Files.readAllLines(file("bip340-test-vectors.csv"));
        assertThat(lines).hasSizeGreaterThan(15);
        for (String line : lines.subList(1, lines.size())) {
            String[] row = line.split(",", -1);
            assertThat(FrostSuite.BIP340.verifies(HEX.parseHex(row[2]), HEX.parseHex(row[4]), HEX.parseHex(row[5])))
                    .as("vector " + row[0])
                    .isEqualTo(row[6].equals("TRUE"));
        }
    }
}
