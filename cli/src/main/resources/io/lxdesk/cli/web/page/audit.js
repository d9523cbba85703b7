// The view that searches the journal. The address holds the search, so Back and bookmarks work.

import { get, post, withQuery } from './api.js';
import { el, fill } from './dom.js';
import { grouped, spaced } from './format.js';
import { button, card, empty, failure, field, form, heading } from './parts.js';
import { recordsTable } from './records.js';
import { verificationCard } from './verification.js';

const OPERATIONS = 'place presign fire amend cancel cancel_all withdraw get_order request notify retry void';
const STATUSES = 'allow approve deny accepted rejected refused unknown filled cancelled expired approved failed halted';

// For Newer: where each page of the present search began. A page reached another way goes back to the newest.
const newerThan = new Map();

/** Also when the address is the same, since the journal has grown. */
function go(params) {
  const hash = withQuery('#/audit', params);
  if (hash === location.hash) {
    window.dispatchEvent(new Event('hashchange'));
  } else {
    location.hash = hash;
  }
}

function filtersForm(filters, kinds) {
  const input = (name, more) =>
    el('input', { name, value: filters[name], 'data-key': name, autocomplete: 'off', spellcheck: 'false', ...more });
  const time = (name) => input(name, { type: 'datetime-local', step: 1, value: filters[name]?.slice(0, 19) });
  const choice = (name, values) =>
    el(
      'select',
      { name, 'data-key': name },
      el('option', { value: '' }, 'Any'),
      [...new Set([...values, filters[name]].filter(Boolean))].map((value) =>
        el('option', { value, selected: value === filters[name] }, spaced(value)),
      ),
    );
  const element = form(
    el(
      'div.fields',
      field('Order', input('order', { placeholder: 'Any of its ids' })),
      field('Symbol', input('symbol', { placeholder: 'Such as BTC-USD' })),
      field('Person or strategy', input('actor')),
      field('Kind of record', choice('kind', kinds)),
      field('Operation', choice('operation', OPERATIONS.split(' '))),
      field('Status', choice('status', STATUSES.split(' '))),
      field('From (UTC)', time('from')),
      field('Before (UTC)', time('to')),
    ),
    [button('quiet', 'Clear', () => go({})), el('button.primary', { 'data-key': 'search' }, 'Search')],
    () => {
      const given = Object.fromEntries([...new FormData(element)].map(([name, value]) => [name, value.trim()]));
      const instant = (local) => local && `${local.padEnd(19, ':00')}Z`;
      newerThan.clear();
      go({ ...given, from: instant(given.from), to: instant(given.to) });
    },
  );
  return el('section.card.filters', { role: 'search' }, element);
}

function exportButtons(filters, problem) {
  async function download(format) {
    fill(problem);
    try {
      const { url } = await post(withQuery('export', { ...filters, format }));
      el('a', { href: url, download: true }).click();
    } catch (error) {
      fill(problem, failure(error.message));
    }
  }
  return el(
    'div.buttons',
    'Export every match as',
    button('plain', 'CSV', () => download('csv')),
    button('plain', 'JSON lines', () => download('jsonl')),
  );
}

function paging({ records, hasOlder }, filters, before) {
  const oldest = records.at(-1)?.sequence;
  const step = (text, isPossible, to) => Object.assign(button('plain', text, to), { disabled: !isPossible });
  function older() {
    newerThan.set(String(oldest), before);
    go({ ...filters, before: oldest });
  }
  return el(
    'footer.paging',
    el('span.muted', oldest && `Records ${grouped(records[0].sequence)} to ${grouped(oldest)}`),
    el(
      'div.buttons',
      step(before ? 'Newest' : 'Refresh', true, () => go(filters)),
      step('Newer', newerThan.has(before), () => go({ ...filters, before: newerThan.get(before) })),
      step('Older', hasOlder, older),
    ),
  );
}

export function auditView({ user, signal, params: { before, ...filters } }) {
  const problem = el('div.problem');
  const results = el('div.results', el('p.empty', { role: 'status' }, 'Searching…'));
  const isFiltered = Object.keys(filters).length > 0;
  const nothing = isFiltered
    ? empty('No record matches', 'Ids, symbols and names must be whole.')
    : empty(before ? 'There is no older record' : 'The journal has no record yet');
  const focused = document.activeElement?.dataset.key;
  get(withQuery('records', { ...filters, before }), { signal }).then(
    (page) => {
      fill(results, page.records.length > 0 ? recordsTable(page.records) : nothing, paging(page, filters, before));
      // The button that turned the page has been replaced.
      results.querySelector(`footer [data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
    },
    (error) => fill(results, failure(error.message)),
  );
  return [
    heading('Audit journal'),
    verificationCard(signal),
    filtersForm(filters, user.kinds),
    card(isFiltered ? 'Matching records' : 'All records', exportButtons(filters, problem), problem, results),
  ];
}
