// Reads the text that approvers sign, and shows all of it. The terms and the hash come from that one string.

import { el, escaped } from './dom.js';
import { sha256 } from './ed25519.js';
import { count, grouped, moment, money, spaced } from './format.js';
import { countdown, facts, table } from './parts.js';

const ID_DIGITS = 48;
const COMMON = 'version nonce operation requesters accounts policy revision approvals value expires';
const ORDER =
  'symbol side quantity price stopPrice timeInForce expiresAt postOnly reduceOnly clientOrderId trader strategy';
const WITHDRAWAL = 'asset amount destination account';
const VERBS = { place: 'Place', amend: 'Amend to', presign: 'Pre-sign' };
const TIMES_IN_FORCE = { GTC: 'until cancelled', IOC: 'immediate or cancel', FOK: 'fill or kill', GTD: 'until' };

/** So that a letter of another alphabet cannot pass for one in a known symbol. */
export const ascii = (text) => text.replace(/[^ -~]/g, escaped);

const hasExactly = (object, keys) => Object.keys(object).join(' ') === keys;

/** A repeated or unknown member would be signed and not shown. */
function isShownWhole(text, terms) {
  const respelt = JSON.stringify(terms).replace(/[^\0-\x7f]/g, escaped);
  return (
    respelt === text.replace(/\\(u....|.)/g, (escape) => escape.toLowerCase()) &&
    terms.version === 1 &&
    (terms.operation === 'withdraw'
      ? hasExactly(terms, `${COMMON} withdrawal`) && hasExactly(terms.withdrawal, WITHDRAWAL)
      : Object.hasOwn(VERBS, terms.operation) &&
        hasExactly(terms, `${COMMON} orders`) &&
        terms.orders.every((order) => hasExactly(order, ORDER)))
  );
}

export async function readStatement(id, text) {
  const hash = await sha256(text);
  if (hash.slice(0, ID_DIGITS) !== id) {
    throw new Error('the server sent a text that is not this request’s, so it cannot be signed');
  }
  if (!isShownWhole(text, JSON.parse(text))) {
    throw new Error('this request holds something that the page cannot show, so it cannot be signed here');
  }
  const terms = JSON.parse(text, (_, value) => (typeof value === 'string' ? ascii(value) : value));
  return { id, text, hash, terms };
}

export const voteMessage = ({ hash }, approves, reason) =>
  ['lxdesk vote 1', approves ? 'approve' : 'reject', hash, reason].join('\n');

const priceOf = ({ price, stopPrice }) =>
  (price === null ? 'market' : grouped(price)) + (stopPrice === null ? '' : `, stop ${grouped(stopPrice)}`);

const conditionsOf = (order) =>
  [
    [TIMES_IN_FORCE[order.timeInForce] ?? order.timeInForce, order.expiresAt].filter(Boolean).join(' '),
    order.postOnly && 'post-only',
    order.reduceOnly && 'reduce-only',
  ]
    .filter(Boolean)
    .join(', ');

export function headline({ terms: { operation, orders, withdrawal } }) {
  if (withdrawal) {
    return `Withdraw ${grouped(withdrawal.amount)} ${withdrawal.asset}`;
  }
  const [order] = orders;
  return orders.length === 1
    ? `${VERBS[operation]}: ${spaced(order.side)} ${grouped(order.quantity)} ${order.symbol} at ${priceOf(order)}`
    : `${VERBS[operation]} ${count(orders.length, 'order')}`;
}

function columnsOf(orders) {
  const names = [
    ['Client order id', 'clientOrderId'],
    ['Trader', 'trader'],
    ['Strategy', 'strategy'],
  ]
    .filter(([, key]) => orders.some((order) => order[key] !== null))
    .map(([title, key]) => [title, (order) => order[key]]);
  return [
    ['Side', (order) => spaced(order.side)],
    ['Quantity', (order) => grouped(order.quantity), 'number'],
    ['Symbol', (order) => order.symbol, 'tight'],
    ['Price', priceOf, 'number'],
    ['Valid', conditionsOf],
    ...names,
  ];
}

export function showTerms({ text, hash, terms }) {
  const { orders, withdrawal } = terms;
  const code = (value) => value && el('code', value);
  return el(
    'div.terms',
    orders?.length > 1 && table(columnsOf(orders), orders),
    el(
      'div.padded',
      facts([
        ...(orders?.length === 1 ? columnsOf(orders).map(([title, cell]) => [title, cell(orders[0])]) : []),
        ['To', code(withdrawal?.destination)],
        ['From', withdrawal && (code(withdrawal.account) ?? 'the first account')],
        ['Value', [el('strong', money(terms.value)), el('span.muted', ' as the requester’s host reckons it')]],
        ['Requested by', terms.requesters.join(', ')],
        ['Signing account', code(terms.accounts.join(', ')) || 'none: the orders go unsigned'],
        ['Approvals needed', String(terms.approvals)],
        [
          'Expires',
          [
            moment(terms.expires),
            el('span.muted.deadline', ' · ', countdown(terms.expires), '; the requester stops waiting a little sooner'),
          ],
        ],
        ['Policy', code(terms.policy)],
        ['Revision', terms.revision],
      ]),
      el(
        'details',
        el('summary', 'The exact text that you sign'),
        el('pre.signed-text', text),
        el('p.muted', 'Its SHA-256, worked out in this browser, is ', el('code', hash), '.'),
      ),
    ),
  );
}
