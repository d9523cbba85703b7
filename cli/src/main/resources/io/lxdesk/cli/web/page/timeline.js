// The view of one order's life, step by step.

import { get, withQuery } from './api.js';
import { el, fill } from './dom.js';
import { day, duration, grouped, spaced } from './format.js';
import { badge, button, card, empty, facts, failure, heading, link, notice } from './parts.js';
import { account, allFields, exactTime, kindOf, toneOf } from './records.js';

/** With all the digits that the journal has, which a Date would cut to milliseconds. */
function secondsBetween(earlier, later) {
  const whole = (iso) => Date.parse(`${iso.slice(0, 19)}Z`) / 1000;
  const part = (iso) => Number(iso.slice(19, -1));
  return whole(later) - whole(earlier) + (part(later) - part(earlier));
}

function step(record, index, records) {
  const previous = records[index - 1];
  const gap = previous && day(previous.time) === day(record.time) ? secondsBetween(previous.time, record.time) : -1;
  return el(
    `li.${toneOf(record)}`,
    el('div.when', exactTime(record.time), el('small', gap >= 0 ? `+${duration(gap)}` : day(record.time))),
    el('div.dot'),
    el(
      'div.what',
      el('p', kindOf(record), ' ', account(record)),
      el('details', el('summary', `Record ${grouped(record.sequence)}`), allFields(record)),
    ),
  );
}

function story({ trace, records, complete }) {
  const own = records.filter(({ fields }) => fields.trace === trace);
  const first = (name) => own.find(({ fields }) => fields[name])?.fields[name];
  const latest = (name) => own.findLast(({ fields }) => fields[name])?.fields[name];
  const amount = (value) => value && grouped(value);
  const code = (value) => value && el('code', value);
  // After an amendment, the latest. A fill's price and quantity are its own.
  const terms = own.findLast(({ kind, fields }) => kind !== 'fill' && fields.quantity)?.fields ?? {};
  const title = [terms.side ?? terms.operation, amount(terms.quantity), terms.symbol].filter(Boolean);
  const ending = own.findLast(({ fields }) => fields.status);
  const state = ending && (ending.fields.order_status ?? ending.fields.status);
  const summary = facts([
    ['Price', amount(terms.price)],
    ['To', code(terms.destination)],
    ['Filled', amount(latest('filled'))],
    ['Trader', first('trader')],
    ['Strategy', first('strategy')],
    ['Approved by', latest('approvers')],
    ['Order id', code(latest('order_id'))],
    ['Client order id', code(latest('client_order_id'))],
    ['Trace', code(trace)],
  ]);
  return el(
    'div.columns.narrow-first',
    card(title.join(' ') || 'Order', state && badge(toneOf(ending), spaced(state)), el('div.padded', summary)),
    card(
      'What happened',
      'times in UTC',
      el('ol.timeline', records.map(step)),
      !complete &&
        notice(
          'warn',
          'It has more records than are shown. ',
          link(withQuery('#/audit', { order: trace }), 'Search for them'),
        ),
    ),
  );
}

export function timelineView({ signal, params: { id } }) {
  const stories = el('div.stack', el('section.card', el('p.empty', { role: 'status' }, 'Searching the journal…')));
  const load = () =>
    get(withQuery('order', { id }), { signal }).then(
      ({ stories: found }) =>
        fill(
          stories,
          found.length > 1 && notice('info', `${found.length} orders have had this id. The oldest comes first.`),
          found.length > 0
            ? found.map(story)
            : el('section.card', empty('No such order', 'No record has the id ', el('code', id))),
        ),
      (error) => fill(stories, failure(error.message)),
    );
  load();
  return [
    heading(
      'Order timeline',
      el('div.buttons', link('#/audit', 'Search the journal'), button('plain', 'Refresh', load)),
    ),
    stories,
  ];
}
