// Makes sense of the series that the server has scraped from the desk.

const STATES = {
  ready: ['good', 'Ready'],
  connecting: ['warn', 'Connecting'],
  backing_off: ['warn', 'Waiting to retry'],
  failed: ['bad', 'Given up'],
  closed: ['plain', 'Closed'],
};

const points = (series, name, labels = {}) =>
  (series[name] ?? []).filter((point) => Object.entries(labels).every(([key, value]) => point[key] === value));

/** Undefined if the desk has no such series. */
export function total(series, name, labels) {
  const found = points(series, name, labels);
  return found.length > 0 ? found.reduce((sum, { value }) => sum + value, 0) : undefined;
}

export const connections = (series) =>
  points(series, 'connection_state', { value: 1 }).map(({ source, connection, endpoint, state }) => ({
    connection,
    endpoint,
    isUp: state === 'ready',
    state: STATES[state] ?? ['plain', state],
    latency: total(series, 'connection_latency_seconds', { source, connection }),
  }));

function custodian(series, { source, provider, value }) {
  const own = (name) => total(series, `custodian_${name}`, { source, provider });
  return {
    name: `Custodian ${provider}`,
    isUp: value === 1,
    note: [
      own('circuit_open') > 0 && 'calls are paused',
      own('requests_pending') > 0 && `${own('requests_pending')} pending`,
      own('requests_awaiting_approval') > 0 && `${own('requests_awaiting_approval')} awaiting approval there`,
    ]
      .filter(Boolean)
      .join(', '),
  };
}

export const signers = (series) => [
  ...points(series, 'threshold_node_up').map(({ node, value }) => ({ name: `Signer node ${node}`, isUp: value === 1 })),
  ...points(series, 'custodian_up').map((point) => custodian(series, point)),
];

export const refusals = (series) =>
  points(series, 'policy_refusals_total')
    .filter(({ value }) => value > 0)
    .sort((a, b) => b.value - a.value);

export const forwarders = (series) =>
  points(series, 'journal_forward_up').map(({ source, target, value }) => ({
    target,
    isUp: value === 1,
    lag: total(series, 'journal_forward_lag_records', { source, target }),
  }));
