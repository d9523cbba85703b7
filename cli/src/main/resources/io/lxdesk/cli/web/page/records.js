// The journal's records, as rows and in full.

import { withQuery } from './api.js';
import { el } from './dom.js';
import { clock, day, grouped, milliseconds, spaced } from './format.js';
import { badge, button, dialog, empty, facts, table } from './parts.js';

const TONES = {
  good: ['accepted', 'filled', 'approved', 'granted', 'normal'],
  warn: ['approve', 'requested', 'awaiting_approval', 'unknown', 'reduce_only', 'abandoned'],
  bad: ['deny', 'rejected', 'refused', 'failed', 'halted', 'banned'],
};

export function toneOf({ kind, fields: { status } }) {
  return kind === 'fill' ? 'good' : (Object.keys(TONES).find((tone) => TONES[tone].includes(status)) ?? 'plain');
}

export const kindOf = (record) => badge(toneOf(record), spaced(record.kind));

/** The server's sentence without the ids and names that end it, which have places of their own here. */
export function account({ text, fields }) {
  const named = (key, word) => fields[key] && `${word}${fields[key]}`;
  const ids = [
    named('client_order_id', ''),
    named('order_id', 'order '),
    named('trader', 'trader '),
    named('strategy', 'strategy '),
  ];
  const ending = ` (${ids.filter(Boolean).join(', ')})`;
  return text.endsWith(ending) ? text.slice(0, -ending.length) : text;
}

export const exactTime = (iso) => `${clock(iso)}.${milliseconds(iso)}`;

export const allFields = ({ sequence, time, fields, hash }) =>
  facts(
    [['sequence', String(sequence)], ['time', time], ...Object.entries(fields), ['hash', hash]].map(([name, value]) => [
      name,
      el('code', value),
    ]),
  );

const NOT_ORDERS = ['withdraw', 'cancel_all', 'request', 'notify'];

/** An amendment or a cancel has a trace of its own, and names its order by an id. */
function orderOf({ fields: { trace, operation, order_id: orderId, client_order_id: clientOrderId } }) {
  if (NOT_ORDERS.includes(operation)) {
    return operation === 'withdraw' && trace;
  }
  return ['amend', 'cancel', 'get_order'].includes(operation) ? (clientOrderId ?? orderId) : (trace ?? clientOrderId);
}

function timelineLink(record) {
  const id = orderOf(record);
  return id && el('a', { href: withQuery('#/order', { id }), 'data-key': `order ${record.sequence}` }, 'Timeline');
}

function open(record) {
  dialog(`Record ${grouped(record.sequence)}`, (close) => [
    el('p', kindOf(record), ' ', account(record)),
    allFields(record),
    el('div.buttons', button('plain', 'Close', close)),
  ]);
}

function rows(records, showsDay) {
  const when = ({ time }) => el('time', { datetime: time }, showsDay && `${day(time)} `, exactTime(time));
  const columns = [
    ['Record', (record) => button('plain', grouped(record.sequence), () => open(record)), 'number'],
    ['Time (UTC)', when, 'tight'],
    ['Kind', kindOf],
    ['What happened', account, 'wide'],
    [
      'Who',
      ({ fields }) => el('span.muted', fields.actor ?? [fields.trader, fields.strategy].filter(Boolean).join(' · ')),
      'who-did',
    ],
    ['Order', timelineLink, 'tight'],
  ];
  return el('div.records', table(columns, records));
}

export const recordsTable = (records) => rows(records, true);

export function briefRecords({ records }) {
  const today = day(new Date().toISOString());
  return records.length > 0
    ? rows(
        records,
        records.some(({ time }) => day(time) !== today),
      )
    : empty('The journal has no record yet');
}
