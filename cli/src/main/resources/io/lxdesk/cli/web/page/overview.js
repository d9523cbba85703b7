// The desk at a glance.

import { requestList } from './approvals.js';
import { el, fill } from './dom.js';
import { live, watch } from './feed.js';
import { count } from './format.js';
import { MODES } from './kill-switch.js';
import { fullestLimits } from './limits.js';
import { card, empty, link } from './parts.js';
import { latencyCards } from './plots.js';
import { connections, signers, total } from './readings.js';
import { briefRecords } from './records.js';
import { verdict } from './verification.js';

const ROWS = 4;

/** describe(data) gives the tone, the figure and a note. */
function tile(signal, title, href, path, describe) {
  const box = el('a.card.tile', { href }, el('h2', title), el('p.status.plain', '…'), el('p.muted', '\u00a0'));
  watch(signal, path, ({ data, error }) => {
    const [tone, figure, note] = error ? ['warn', 'Unknown', error] : describe(data);
    fill(box, el('h2', title), el(`p.status.${tone}`, figure), el('p.muted', note));
  });
  return box;
}

const ifRead = (describe) => (health) =>
  health.problem ? ['warn', 'Unknown', 'the desk’s metrics cannot be read'] : describe(health.series);

function share(all, word) {
  const up = all.filter(({ isUp }) => isUp).length;
  return [up === 0 ? 'bad' : up < all.length ? 'warn' : 'good', `${up} of ${all.length} ${word}`];
}

function describeConnections(series) {
  const unknown = total(series, 'orders_unknown');
  const orders = count(total(series, 'orders_open') ?? 0, 'unfinished order');
  return [...share(connections(series), 'ready'), unknown > 0 ? `${orders}, ${unknown} unknown` : orders];
}

function describeSigners(series) {
  const all = signers(series);
  if (all.length === 0) {
    return ['plain', 'None', 'no signer node or custodian'];
  }
  const down = all.filter(({ isUp }) => !isUp).map(({ name }) => name);
  const stock = total(series, 'threshold_presignatures');
  const well = stock >= 0 ? `${stock} presignatures ready` : all[0].name;
  return [...share(all, 'up'), down.length > 0 ? `${down.join(', ')} down` : well];
}

const describeTrading = ({ mode, by }) => [
  MODES[mode].tone,
  { normal: 'On', reduce_only: 'Reduce-only', halted: 'Halted' }[mode],
  by ? `set by ${by}` : 'orders pass by the policy',
];

function describeJournal(verification) {
  const { tone, title, brief } = verdict(verification);
  return [tone, title, brief];
}

export function overviewView({ user: { has }, signal }) {
  const waiting = ({ requests }) => [
    requestList(requests.slice(0, ROWS)),
    requests.length > ROWS && el('p.footnote', `and ${requests.length - ROWS} more`),
  ];
  return [
    el('h1.unseen', { tabindex: -1 }, 'Overview'),
    el(
      'div.tiles',
      has.switch && tile(signal, 'Trading', '#/controls', 'trading', describeTrading),
      has.metrics && tile(signal, 'Connections', '#/health', 'health', ifRead(describeConnections)),
      has.metrics && tile(signal, 'Signers', '#/health', 'health', ifRead(describeSigners)),
      has.journal && tile(signal, 'Journal', '#/audit', 'verification', describeJournal),
    ),
    has.metrics && latencyCards(signal),
    has.policy &&
      el(
        'div.columns',
        card('Waiting for approval', link('#/approvals', 'Open the inbox'), live(signal, 'approvals', waiting)),
        card(
          'Fullest limits',
          link('#/controls', 'All limits'),
          live(signal, 'limits', (data) => fullestLimits(data, ROWS)),
        ),
      ),
    has.journal &&
      card('Latest records', link('#/audit', 'Search the journal'), live(signal, 'records?limit=8', briefRecords)),
    !has.switch &&
      !has.journal &&
      !has.metrics &&
      empty('Nothing to show', 'The desk has no policy, journal or metrics.'),
  ];
}
