# Alerts for lxdesk. The thresholds are starting points: see docs/metrics.md.
groups:
  - name: lxdesk-venue
    rules:
      - alert: LxdeskDown
        expr: up{job=~"lxdesk.*"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The process cannot be scraped."
      - alert: LxdeskNoConnection
        expr: lxdesk_connections_ready == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No connection to the venue is ready, so not even cancels go."
      - alert: LxdeskConnectionFailed
        expr: lxdesk_connection_state{state="failed"} == 1
        labels: {severity: warning}
        annotations:
          summary: "The client has given up on {{ $labels.endpoint }}."
      - alert: LxdeskReconnecting
        expr: increase(lxdesk_reconnections_total[10m]) > 8
        labels: {severity: warning}
        annotations:
          summary: "Connections keep dropping."
      - alert: LxdeskUnknownOrders
        expr: lxdesk_orders_unknown > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Orders may or may not be live. Compare them with the venue."
      - alert: LxdeskSlowRoundTrips
        expr: histogram_quantile(0.99, rate(lxdesk_round_trip_seconds_bucket[5m])) > 0.3
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "More than one round trip in a hundred takes over 300 ms."
  - name: lxdesk-policy
    rules:
      # A series that first appears above zero has no increase, so the second term looks for new ones.
      - alert: LxdeskRefusals
        expr: >-
          increase(lxdesk_policy_refusals_total{rule!~"halt|reduceOnly"}[5m]) > 20
          or (lxdesk_policy_refusals_total > 20 unless lxdesk_policy_refusals_total offset 5m)
          and ignoring (rule) lxdesk_policy_refusals_total{rule="other"} offset 5m
        labels: {severity: warning}
        annotations:
          summary: "Rule {{ $labels.rule }} keeps refusing orders."
      - alert: LxdeskLimitNearlyUsed
        expr: lxdesk_policy_limit_used / (lxdesk_policy_limit > 0) > 0.9
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Over 90% of {{ $labels.rule }} is used."
      - alert: LxdeskTradingRestricted
        expr: lxdesk_policy_trading_state{state!="normal"} == 1
        labels: {severity: warning}
        annotations:
          summary: "Trading is {{ $labels.state }}."
      - alert: LxdeskLeaseLost
        expr: lxdesk_policy_lease_valid == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "The host has lost the shared state, and refuses new orders."
      - alert: LxdeskApprovalsWaiting
        expr: lxdesk_policy_approvals_pending > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Orders are waiting for approvers."
  - name: lxdesk-signing
    rules:
      - alert: LxdeskSigningFailures
        expr: >-
          increase(lxdesk_signing_failures_total[5m]) > 0
          or (lxdesk_signing_failures_total > 0 unless lxdesk_signing_failures_total offset 5m)
          and ignoring (operation) lxdesk_signing_failures_total{operation="place"} offset 5m
        labels: {severity: warning}
        annotations:
          summary: "Signing with {{ $labels.provider }} has failed."
      - alert: LxdeskSlowSigning
        expr: histogram_quantile(0.99, rate(lxdesk_signing_seconds_bucket{operation="place"}[5m])) > 5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "More than one order in a hundred waits over 5 s for {{ $labels.provider }}."
      - alert: LxdeskSignerNodeDown
        expr: lxdesk_threshold_node_up == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The desk cannot reach signer node {{ $labels.node }}."
      - alert: LxdeskPresignaturesLow
        expr: lxdesk_threshold_presignatures < 0.25 * lxdesk_threshold_presignatures_target
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Presignatures are not being replaced, so signing is slower."
      - alert: LxdeskSignerUnhealthy
        expr: lxdesk_signer_healthy == 0
        labels: {severity: critical}
        annotations:
          summary: "The signer node cannot write its shares or its journal."
      - alert: LxdeskSignerBan
        expr: lxdesk_signer_bans > 0
        labels: {severity: critical}
        annotations:
          summary: "The signer node has caught another one cheating."
      - alert: LxdeskCustodianDown
        expr: lxdesk_custodian_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The last call to {{ $labels.provider }} failed, or its login was refused."
      - alert: LxdeskCacheMisses
        expr: rate(lxdesk_cache_misses_total[5m]) > 0.25 * rate(lxdesk_cache_hits_total[5m])
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Over a fifth of the orders to fire were not signed yet."
  - name: lxdesk-journal
    rules:
      - alert: LxdeskJournalUnwritable
        expr: lxdesk_journal_writable == 0
        labels: {severity: critical}
        annotations:
          summary: "The journal cannot be written, so new orders are refused."
      - alert: LxdeskJournalDiskLow
        expr: lxdesk_journal_free_bytes < 2 * lxdesk_journal_reserve_bytes
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The disk of the journal has less than twice its reserve free."
      - alert: LxdeskJournalSyncLag
        expr: lxdesk_journal_sync_lag_seconds > 10
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Records have waited over 10 s to be forced to disk."
      - alert: LxdeskJournalUnsigned
        expr: >-
          lxdesk_journal_unsigned_records > 0
          and changes((lxdesk_journal_records - lxdesk_journal_unsigned_records)[10m:1m]) == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "No checkpoint has been signed for ten minutes or more, though records are waiting."
      - alert: LxdeskForwarderDown
        expr: lxdesk_journal_forward_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Records are not reaching {{ $labels.target }}."
      - alert: LxdeskForwarderBehind
        expr: lxdesk_journal_forward_lag_records > 10000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.target }} is over 10,000 records behind the journal."
      - alert: LxdeskMetricsIncomplete
        expr: lxdesk_metrics_dropped_series + lxdesk_metrics_failed_parts > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Some readings are missing, so other alerts may not fire. The log says which."
