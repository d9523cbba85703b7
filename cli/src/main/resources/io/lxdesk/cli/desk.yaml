version: 1

# "sandbox" starts a fresh venue inside each command. For a real one, list its URLs.
endpoints: [sandbox]
dialect: jsonrpc            # or dex; or, with no wallet, stream or native

# A real venue needs a login. These name environment variables; secrets never go in this file.
# credentials: {apiKeyEnv: LX_API_KEY, apiSecretEnv: LX_API_SECRET}

wallet:
  custody: local            # the whole key in one file: for development only
  keyFile: dev.key
signing:
  chainId: 96369
  verifyingContract: "0x1111111111111111111111111111111111111111"

# trader: ann               # whose orders these are; needed for approvals

# Paths are relative to this file.
policy: policy.yaml
audit: audit
state: state                # nonces, the use of the limits, halts and requests for approval

# A command that trades serves /metrics there while it runs. See docs/metrics.md.
# metrics: {listen: "127.0.0.1:9464"}

# The sandbox trades BTC-USD, ETH-USD, LUX-USD and DOGE-USD. To add a market:
# sandboxMarkets: [{symbol: SOL-USD, tickSize: 0.01, lotSize: 0.001}]

# Signed checkpoints, encryption, retention and forwarding of the journal are in docs/audit.md.
# Other logins, TLS, a proxy and the rate budget are in docs/cli.md.
# Wallets at Fireblocks, BitGo and Copper are in docs/custodians.md.
