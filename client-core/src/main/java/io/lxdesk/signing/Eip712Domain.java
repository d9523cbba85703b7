package io.lxdesk.signing;

import org.jspecify.annotations.Nullable;

/**
 * The EIP-712 domain that orders are signed in. Immutable; any thread may use one.
 *
 * @param verifyingContract null for a domain without one
 */
public record Eip712Domain(
        String name, String version, long chainId, @Nullable Address verifyingContract) {
    public static final long LX_MAINNET = 96369;
    public static final long LX_TESTNET = 96370;

    /** The domain in LX's documentation, which does not publish the contract's address. */
    public static Eip712Domain lx(long chainId, String verifyingContract) {
        return new Eip712Domain("LX DEX", "1", chainId, Address.parse(verifyingContract));
    }
}
