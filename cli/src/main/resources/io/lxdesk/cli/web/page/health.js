// The view of connections, signers and latency.

import { el } from './dom.js';
import { live } from './feed.js';
import { count, duration, grouped, sentence } from './format.js';
import { badge, card, empty, facts, heading, notice, table } from './parts.js';
import { latencyCards } from './plots.js';
import { connections, forwarders, refusals, signers, total } from './readings.js';

const upOrDown = (isUp) => (isUp ? badge('good', 'Up') : badge('bad', 'Down'));

/** Rows of a name, a series and its labels. One that the desk does not report is left out. */
const counts = (series, rows) =>
  rows
    .map(([name, ...which]) => [name, total(series, ...which)])
    .map(([name, sum]) => [name, sum >= 0 && grouped(sum)]);

const figures = (pairs) => el('div.padded.figures', facts(pairs));

function connectionsCard(series) {
  const all = connections(series);
  const columns = [
    ['No.', ({ connection }) => connection],
    ['Endpoint', ({ endpoint }) => el('code', endpoint), 'wide'],
    ['Round trip', ({ latency, isUp }) => (isUp && latency ? duration(latency) : '–'), 'number'],
    ['State', ({ state }) => badge(...state)],
  ];
  const reconnections = total(series, 'reconnections_total');
  return card(
    'Connections',
    reconnections >= 0 && count(reconnections, 'reconnection'),
    all.length > 0 ? table(columns, all) : empty('The desk reports no connection'),
  );
}

function signersCard(series) {
  const all = signers(series);
  const columns = [
    ['Signer', ({ name, note }) => [name, note && el('span.muted', ` · ${note}`)], 'wide'],
    ['State', ({ isUp }) => upOrDown(isUp)],
  ];
  const wanted = total(series, 'threshold_presignatures_target');
  return card(
    'Signers',
    wanted > 0 && `${total(series, 'threshold_presignatures')} of ${wanted} presignatures ready`,
    all.length > 0
      ? table(columns, all)
      : empty('No signer node or custodian', 'The desk’s key, if it has one, is local.'),
  );
}

const ordersCard = (series) =>
  card(
    'Orders',
    'since the desk started',
    figures(
      counts(series, [
        ['Accepted', 'orders_total', { outcome: 'accepted' }],
        ['Rejected by the venue', 'orders_total', { outcome: 'rejected' }],
        ['Refused before sending', 'orders_total', { outcome: 'refused' }],
        ['Fills', 'fills_total'],
        ['Timeouts', 'timeouts_total'],
        ['Unfinished now', 'orders_open'],
        ['Outcome unknown now', 'orders_unknown'],
      ]),
    ),
  );

function refusalsCard(series) {
  const pairs = refusals(series).map(({ rule, value }) => [el('code', rule), grouped(value)]);
  return card('Refusals by the policy', null, pairs.length > 0 ? figures(pairs) : empty('None'));
}

function journalCard(series) {
  const writable = total(series, 'journal_writable');
  const free = total(series, 'journal_free_bytes');
  const pairs = [
    ['Writing', writable >= 0 && (writable ? badge('good', 'Works') : badge('bad', 'Stopped'))],
    ...counts(series, [
      ['Records', 'journal_records'],
      ['Not yet on disk', 'journal_unsynced_records'],
      ['Not yet signed', 'journal_unsigned_records'],
    ]),
    ['Free space', free >= 0 && `${grouped((free / 2 ** 30).toFixed(1))} GiB`],
    ...forwarders(series).map(({ target, isUp, lag }) => [
      `Sent to ${target}`,
      [`${grouped(lag)} behind `, upOrDown(isUp)],
    ]),
  ];
  return card('Journal', null, pairs.some(([, value]) => value) ? figures(pairs) : empty('The desk reports none'));
}

export const unreadable = ({ endpoint, problem }) =>
  notice(
    'warn',
    el('strong', `The desk’s metrics at ${endpoint} cannot be read.`),
    ` ${sentence(problem)} Its trading process may not be running.`,
  );

export function healthView({ user, signal }) {
  if (!user.has.metrics) {
    const how = [
      'Give desk.yaml ',
      el('code', 'metrics: {listen: …}'),
      ', or the console ',
      el('code', '--metrics URL'),
      '.',
    ];
    return [heading('Health'), el('section.card', empty('This desk publishes no metrics', how))];
  }
  const readings = (render) => live(signal, 'health', render);
  return [
    heading('Health'),
    readings((data) =>
      data.problem ? unreadable(data) : el('div.columns', connectionsCard(data.series), signersCard(data.series)),
    ),
    latencyCards(signal),
    readings(
      ({ problem, series }) =>
        !problem && el('div.columns.three', ordersCard(series), refusalsCard(series), journalCard(series)),
    ),
  ];
}
