# Run with: promtool test rules alerts_test.yml
# In each test the instance "fine" is just short of the alert, and "bad" sets it off.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: Down
    interval: 1m
    input_series:
      - {series: 'up{instance="fine",job="lxdesk"}', values: 1x20}
      - {series: 'up{instance="bad",job="lxdesk"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad, job: lxdesk}
            exp_annotations: {summary: "The process cannot be scraped."}
  - name: NoConnection
    interval: 1m
    input_series:
      - {series: 'lxdesk_connections_ready{instance="fine"}', values: 1x20}
      - {series: 'lxdesk_connections_ready{instance="bad"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskNoConnection
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad}
            exp_annotations: {summary: "No connection to the venue is ready, so not even cancels go."}
  - name: ConnectionFailed
    interval: 1m
    input_series:
      - {series: 'lxdesk_connection_state{instance="fine",endpoint="wss://lx",state="failed"}', values: 0x20}
      - {series: 'lxdesk_connection_state{instance="fine",endpoint="wss://lx",state="ready"}', values: 1x20}
      - {series: 'lxdesk_connection_state{instance="bad",endpoint="wss://lx",state="failed"}', values: 1x20}
    alert_rule_test:
      - alertname: LxdeskConnectionFailed
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, endpoint: "wss://lx", state: failed}
            exp_annotations: {summary: "The client has given up on wss://lx."}
  - name: Reconnecting
    interval: 1m
    input_series:
      - {series: 'lxdesk_reconnections_total{instance="fine"}', values: 50x10 54x10}
      - {series: 'lxdesk_reconnections_total{instance="bad"}', values: 0+2x20}
    alert_rule_test:
      - alertname: LxdeskReconnecting
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "Connections keep dropping."}
  - name: UnknownOrders
    interval: 1m
    input_series:
      - {series: 'lxdesk_orders_unknown{instance="fine"}', values: 0x14 1 0x5}
      - {series: 'lxdesk_orders_unknown{instance="bad"}', values: 1x20}
    alert_rule_test:
      - alertname: LxdeskUnknownOrders
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad}
            exp_annotations: {summary: "Orders may or may not be live. Compare them with the venue."}
  - name: SlowRoundTrips
    interval: 1m
    input_series:
      - {series: 'lxdesk_round_trip_seconds_bucket{instance="fine",le="0.3"}', values: 0+100x20}
      - {series: 'lxdesk_round_trip_seconds_bucket{instance="fine",le="0.5"}', values: 0+100x20}
      - {series: 'lxdesk_round_trip_seconds_bucket{instance="fine",le="+Inf"}', values: 0+100x20}
      - {series: 'lxdesk_round_trip_seconds_bucket{instance="bad",le="0.3"}', values: 0+0x20}
      - {series: 'lxdesk_round_trip_seconds_bucket{instance="bad",le="0.5"}', values: 0+100x20}
      - {series: 'lxdesk_round_trip_seconds_bucket{instance="bad",le="+Inf"}', values: 0+100x20}
    alert_rule_test:
      - alertname: LxdeskSlowRoundTrips
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "More than one round trip in a hundred takes over 300 ms."}
  - name: Refusals
    interval: 1m
    input_series:
      - {series: 'lxdesk_policy_refusals_total{instance="fine",rule="maxRate"}', values: 0+3x20}
      - {series: 'lxdesk_policy_refusals_total{instance="fine",rule="halt"}', values: 0+99x20}
      - {series: 'lxdesk_policy_refusals_total{instance="bad",rule="maxRate"}', values: 0+5x20}
      - {series: 'lxdesk_policy_refusals_total{instance="first",rule="other"}', values: 0x20}
      - {series: 'lxdesk_policy_refusals_total{instance="first",rule="traders.cy.maxRate"}', values: _x13 500x7}
      - {series: 'lxdesk_policy_refusals_total{instance="newly-scraped",rule="other"}', values: _x13 0x7}
      - {series: 'lxdesk_policy_refusals_total{instance="newly-scraped",rule="maxRate"}', values: _x13 500x7}
    alert_rule_test:
      - alertname: LxdeskRefusals
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, rule: maxRate}
            exp_annotations: {summary: "Rule maxRate keeps refusing orders."}
          - exp_labels: {severity: warning, instance: first, rule: traders.cy.maxRate}
            exp_annotations: {summary: "Rule traders.cy.maxRate keeps refusing orders."}
  - name: LimitNearlyUsed
    interval: 1m
    input_series:
      - {series: 'lxdesk_policy_limit_used{instance="fine",rule="dailyLimit"}', values: 90x20}
      - {series: 'lxdesk_policy_limit{instance="fine",rule="dailyLimit"}', values: 100x20}
      - {series: 'lxdesk_policy_limit_used{instance="fine",rule="maxOpenOrders"}', values: 1x20}
      - {series: 'lxdesk_policy_limit{instance="fine",rule="maxOpenOrders"}', values: 0x20}
      - {series: 'lxdesk_policy_limit_used{instance="bad",rule="dailyLimit"}', values: 91x20}
      - {series: 'lxdesk_policy_limit{instance="bad",rule="dailyLimit"}', values: 100x20}
    alert_rule_test:
      - alertname: LxdeskLimitNearlyUsed
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, rule: dailyLimit}
            exp_annotations: {summary: "Over 90% of dailyLimit is used."}
  - name: TradingRestricted
    interval: 1m
    input_series:
      - {series: 'lxdesk_policy_trading_state{instance="fine",state="normal"}', values: 1x20}
      - {series: 'lxdesk_policy_trading_state{instance="fine",state="halted"}', values: 0x20}
      - {series: 'lxdesk_policy_trading_state{instance="bad",state="halted"}', values: 1x20}
    alert_rule_test:
      - alertname: LxdeskTradingRestricted
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, state: halted}
            exp_annotations: {summary: "Trading is halted."}
  - name: LeaseLost
    interval: 1m
    input_series:
      - {series: 'lxdesk_policy_lease_valid{instance="fine"}', values: 1x20}
      - {series: 'lxdesk_policy_lease_valid{instance="bad"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskLeaseLost
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad}
            exp_annotations: {summary: "The host has lost the shared state, and refuses new orders."}
  - name: ApprovalsWaiting
    interval: 1m
    input_series:
      - {series: 'lxdesk_policy_approvals_pending{instance="fine"}', values: 0x13 1x6}
      - {series: 'lxdesk_policy_approvals_pending{instance="bad"}', values: 1x20}
    alert_rule_test:
      - alertname: LxdeskApprovalsWaiting
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "Orders are waiting for approvers."}
  - name: SigningFailures
    interval: 1m
    input_series:
      - {series: 'lxdesk_signing_failures_total{instance="fine",provider="bitgo"}', values: 3x20}
      - {series: 'lxdesk_signing_failures_total{instance="bad",provider="bitgo"}', values: 3x13 4x6}
      - {series: 'lxdesk_signing_failures_total{instance="first",provider="local",operation="place"}', values: 0x20}
      - {series: 'lxdesk_signing_failures_total{instance="first",provider="local",operation="withdraw"}', values: _x13 1x7}
    alert_rule_test:
      - alertname: LxdeskSigningFailures
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, provider: bitgo}
            exp_annotations: {summary: "Signing with bitgo has failed."}
          - exp_labels: {severity: warning, instance: first, provider: local, operation: withdraw}
            exp_annotations: {summary: "Signing with local has failed."}
  - name: SlowSigning
    interval: 1m
    input_series:
      - series: 'lxdesk_signing_seconds_bucket{instance="fine",operation="place",provider="bitgo",le="5"}'
        values: 0+100x20
      - series: 'lxdesk_signing_seconds_bucket{instance="fine",operation="place",provider="bitgo",le="7"}'
        values: 0+100x20
      - series: 'lxdesk_signing_seconds_bucket{instance="fine",operation="place",provider="bitgo",le="+Inf"}'
        values: 0+100x20
      - series: 'lxdesk_signing_seconds_bucket{instance="bad",operation="place",provider="bitgo",le="5"}'
        values: 0+0x20
      - series: 'lxdesk_signing_seconds_bucket{instance="bad",operation="place",provider="bitgo",le="7"}'
        values: 0+100x20
      - series: 'lxdesk_signing_seconds_bucket{instance="bad",operation="place",provider="bitgo",le="+Inf"}'
        values: 0+100x20
    alert_rule_test:
      - alertname: LxdeskSlowSigning
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, operation: place, provider: bitgo}
            exp_annotations: {summary: "More than one order in a hundred waits over 5 s for bitgo."}
  - name: SignerNodeDown
    interval: 1m
    input_series:
      - {series: 'lxdesk_threshold_node_up{instance="fine",node="3"}', values: 1x20}
      - {series: 'lxdesk_threshold_node_up{instance="bad",node="3"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskSignerNodeDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, node: "3"}
            exp_annotations: {summary: "The desk cannot reach signer node 3."}
  - name: PresignaturesLow
    interval: 1m
    input_series:
      - {series: 'lxdesk_threshold_presignatures{instance="fine",key="k"}', values: 16x20}
      - {series: 'lxdesk_threshold_presignatures_target{instance="fine",key="k"}', values: 64x20}
      - {series: 'lxdesk_threshold_presignatures{instance="fine",key="none"}', values: 0x20}
      - {series: 'lxdesk_threshold_presignatures_target{instance="fine",key="none"}', values: 0x20}
      - {series: 'lxdesk_threshold_presignatures{instance="bad",key="k"}', values: 15x20}
      - {series: 'lxdesk_threshold_presignatures_target{instance="bad",key="k"}', values: 64x20}
    alert_rule_test:
      - alertname: LxdeskPresignaturesLow
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, key: k}
            exp_annotations: {summary: "Presignatures are not being replaced, so signing is slower."}
  - name: SignerUnhealthy
    interval: 1m
    input_series:
      - {series: 'lxdesk_signer_healthy{instance="fine"}', values: 1x20}
      - {series: 'lxdesk_signer_healthy{instance="bad"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskSignerUnhealthy
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad}
            exp_annotations: {summary: "The signer node cannot write its shares or its journal."}
  - name: SignerBan
    interval: 1m
    input_series:
      - {series: 'lxdesk_signer_bans{instance="fine"}', values: 0x20}
      - {series: 'lxdesk_signer_bans{instance="bad"}', values: 1x20}
    alert_rule_test:
      - alertname: LxdeskSignerBan
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad}
            exp_annotations: {summary: "The signer node has caught another one cheating."}
  - name: CustodianDown
    interval: 1m
    input_series:
      - {series: 'lxdesk_custodian_up{instance="fine",provider="copper"}', values: 1x20}
      - {series: 'lxdesk_custodian_up{instance="bad",provider="copper"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskCustodianDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad, provider: copper}
            exp_annotations: {summary: "The last call to copper failed, or its login was refused."}
  - name: CacheMisses
    interval: 1m
    input_series:
      - {series: 'lxdesk_cache_misses_total{instance="fine"}', values: 0+19x20}
      - {series: 'lxdesk_cache_hits_total{instance="fine"}', values: 0+81x20}
      - {series: 'lxdesk_cache_misses_total{instance="bad"}', values: 0+21x20}
      - {series: 'lxdesk_cache_hits_total{instance="bad"}', values: 0+79x20}
    alert_rule_test:
      - alertname: LxdeskCacheMisses
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "Over a fifth of the orders to fire were not signed yet."}
  - name: JournalUnwritable
    interval: 1m
    input_series:
      - {series: 'lxdesk_journal_writable{instance="fine"}', values: 1x20}
      - {series: 'lxdesk_journal_writable{instance="bad"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskJournalUnwritable
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, instance: bad}
            exp_annotations: {summary: "The journal cannot be written, so new orders are refused."}
  - name: JournalDiskLow
    interval: 1m
    input_series:
      - {series: 'lxdesk_journal_free_bytes{instance="fine"}', values: 200x20}
      - {series: 'lxdesk_journal_reserve_bytes{instance="fine"}', values: 100x20}
      - {series: 'lxdesk_journal_free_bytes{instance="bad"}', values: 199x20}
      - {series: 'lxdesk_journal_reserve_bytes{instance="bad"}', values: 100x20}
    alert_rule_test:
      - alertname: LxdeskJournalDiskLow
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "The disk of the journal has less than twice its reserve free."}
  - name: JournalSyncLag
    interval: 1m
    input_series:
      - {series: 'lxdesk_journal_sync_lag_seconds{instance="fine"}', values: 1x20}
      - {series: 'lxdesk_journal_sync_lag_seconds{instance="bad"}', values: 11x20}
    alert_rule_test:
      - alertname: LxdeskJournalSyncLag
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "Records have waited over 10 s to be forced to disk."}
  - name: JournalUnsigned
    interval: 1m
    input_series:
      - {series: 'lxdesk_journal_records{instance="fine"}', values: 100+100x20}
      - {series: 'lxdesk_journal_unsigned_records{instance="fine"}', values: 7x20}
      - {series: 'lxdesk_journal_records{instance="bad"}', values: 107+100x20}
      - {series: 'lxdesk_journal_unsigned_records{instance="bad"}', values: 7+100x20}
    alert_rule_test:
      - alertname: LxdeskJournalUnsigned
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "No checkpoint has been signed for ten minutes or more, though records are waiting."}
  - name: ForwarderDown
    interval: 1m
    input_series:
      - {series: 'lxdesk_journal_forward_up{instance="fine",target="s3"}', values: 1x20}
      - {series: 'lxdesk_journal_forward_up{instance="bad",target="s3"}', values: 0x20}
    alert_rule_test:
      - alertname: LxdeskForwarderDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, target: "s3"}
            exp_annotations: {summary: "Records are not reaching s3."}
  - name: ForwarderBehind
    interval: 1m
    input_series:
      - {series: 'lxdesk_journal_forward_lag_records{instance="fine",target="s3"}', values: 10000x20}
      - {series: 'lxdesk_journal_forward_lag_records{instance="bad",target="s3"}', values: 10001x20}
    alert_rule_test:
      - alertname: LxdeskForwarderBehind
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad, target: "s3"}
            exp_annotations: {summary: "s3 is over 10,000 records behind the journal."}
  - name: MetricsIncomplete
    interval: 1m
    input_series:
      - {series: 'lxdesk_metrics_dropped_series{instance="fine"}', values: 0x20}
      - {series: 'lxdesk_metrics_failed_parts{instance="fine"}', values: 0x20}
      - {series: 'lxdesk_metrics_dropped_series{instance="bad"}', values: 0x20}
      - {series: 'lxdesk_metrics_failed_parts{instance="bad"}', values: 1x20}
    alert_rule_test:
      - alertname: LxdeskMetricsIncomplete
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: bad}
            exp_annotations: {summary: "Some readings are missing, so other alerts may not fire. The log says which."}
