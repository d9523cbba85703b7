version: 1

# Paths are relative to this file. The node deals shares only to the nodes in its cluster file.
cluster: ../cluster.yaml
listen: 127.0.0.1:{port}
monitor: 127.0.0.1:{monitorPort}      # /health and /metrics

shares: shares
# A passphrase beside the shares protects nothing. In production use passphraseEnv or pkcs11.
protection: {passphraseFile: passphrase}

# This node's own policy, journal and daily ledger.
policy: policy.yaml
audit: audit
state: state
signing:
  chainId: 96369
  verifyingContract: "0x1111111111111111111111111111111111111111"

clients:
  - {name: trader, role: trader, credential: "{trader}"}
  - {name: admin, role: admin, credential: "{admin}"}
