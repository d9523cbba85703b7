package io.lxdesk.threshold.internal.key;

import static io.lxdesk.threshold.internal.key.Identities.filled;
import static io.lxdesk.threshold.internal.key.Identities.sign;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Nodes have these bytes on disk, so they must never change. They were computed without this code. */
class StoredKeyTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Curve CURVE = Secp256k1.CURVE;
    private static final String CONF =
            "000000016b000000054543445341000000070000000200000002000000010000000200000048656432353531393a3861"
                    + "383865336464373430396631393566643532646232643363626135643732636136373039626631643934313231626633"
                    + "373438383031623430663666356300000048656432353531393a38313339373730656138376431373566353661333534"
                    + "363663333463376563636362386438613931623465653337613235646636306635623866633962333934515151515151"
                    + "51515151515151515151515151515151515151515151515151510279be667ef9dcbbac55a06295ce870b07029bfcdb2d"
                    + "ce28d959f2815b16f8179802c6047f9441ed7d6d3045406e95c07cd85c778e4b8cef3ca7abac09b95c709ee502f9308a"
                    + "019258c31049344f85f89d5229b531c845836f99b08601f113bce036f9cccccccccccccccccccccccccccccccccccccc"
                    + "cccccccccccccccccccccccccc";
    private static final String SIGNATURES =
            "5fd108e54ffad288767b48a0a169353d30e18c85e47441800afa957bfa4ef3c15c61a7ab6283f48abac80241bba4f397"
                    + "f6a673a372c039a986ac8d02a5ad710fc78d33a6e57f1f77f564db916fdc133bf9c70b177d92b158453d237260647fc8"
                    + "bc662c6ae50d98de24eec235bc7ea3ad812e5d0533deb5930403df9adde27d01";
    private static final String SHARE = CONF + "00000001" + "00".repeat(31) + "02" + "00000001" + "00000002"
            + "a1".repeat(16) + "a2".repeat(4096) + "a3".repeat(8192) + "a4".repeat(32);

    private final KeyConf conf = conf(KeyScheme.ECDSA, 0xcc);
    private final KeyShare share = new KeyShare(
            conf,
            1,
            CURVE.scalar(2),
            Map.of(2, new PairSeeds(filled(16, 0xa1), filled(4096, 0xa2), filled(8192, 0xa3), filled(32, 0xa4))));

    private static KeyConf conf(KeyScheme scheme, int chainByte) {
        return new KeyConf(
                new Terms("k", scheme, 7, 2, Identities.roster(1, 2)),
                filled(32, 0x51),
                CURVE.times(CURVE.scalar(1)),
                List.of(CURVE.times(CURVE.scalar(2)), CURVE.times(CURVE.scalar(3))),
                filled(32, chainByte));
    }

    private static String hex(Consumer<Out> writer) {
        Out out = new Out();
        writer.accept(out);
        return HEX.formatHex(out.toBytes());
    }

    @Test
    void aShareKeepsItsStoredForm() {
        assertThat(hex(share::write)).isEqualTo(SHARE);
        assertThat(hex(In.read(HEX.parseHex(SHARE), KeyShare::read)::write)).isEqualTo(SHARE);
    }

    @Test
    void aCertificateKeepsItsStoredFormAndItsHash() {
        assertThat(hex(new Certificate(conf, List.of(sign(1, conf), sign(2, conf)))::write))
                .isEqualTo(CONF + SIGNATURES);
        assertThat(HEX.formatHex(In.read(HEX.parseHex(CONF + SIGNATURES), Certificate::read)
                        .conf
                        .hash()))
                .isEqualTo("050daf8f046d073f5374c003d357c4ccdf373cdf98ed46963ccf39c89a9a0bbe");
    }

    @Test
    void aCertificateTakesEveryPartysSignatureOnOneConfAndNoMore() {
        byte[] first = sign(1, conf);
        for (List<byte[]> signatures : List.of(
                List.of(first),
                List.of(first, first),
                List.of(first, sign(2, conf(KeyScheme.ECDSA, 0xcd))),
                List.of(first, sign(2, conf(KeyScheme.BIP340, 0xcc))),
                List.of(first, sign(2, conf), first))) {
            assertThatIllegalArgumentException().isThrownBy(() -> new Certificate(conf, signatures));
        }
    }

    @Test
    void aBanErasesTheSeedsAndIsStoredButSparesASessionsCopy() {
        KeyShare copy = share.copyFor(List.of(1, 2));
        PairSeeds seeds = share.seedsWith(2);
        share.ban(2);
        assertThat(hex(seeds::write)).matches("0+");
        assertThat(In.read(HEX.parseHex(hex(share::write)), KeyShare::read).banned())
                .containsExactly(2);
        share.wipe();
        assertThat(hex(copy::write)).isEqualTo(SHARE);
    }
}
