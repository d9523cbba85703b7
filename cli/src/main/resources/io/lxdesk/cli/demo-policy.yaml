# The live demo's policy. A change is in force within a second or two.
version: 1
currency: USD
maxOrderValue: 1000000
dailyLimit: 50000000
maxOpenOrders: 40
allowedSymbols: [BTC-USD, ETH-USD, LUX-USD]
symbols:
  BTC-USD: {maxPosition: 25}
  ETH-USD: {maxPosition: 400}
  LUX-USD: {maxPosition: 500000}
traders:
  cy: {dailyLimit: 40000000}
  dee: {dailyLimit: 2000000}
tiers:
  - {upTo: 10000, approvals: 0}
  - {upTo: 100000, approvals: 1}
  - {approvals: 2}
approvers:
