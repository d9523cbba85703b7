// The small pieces that every view is made of.

import { el, fill } from './dom.js';
import { sentence, timeLeft } from './format.js';

/** A tone is 'good', 'warn', 'bad', 'info' or 'plain'. Words always go with it, so colour carries nothing alone. */
export const badge = (tone, text) => el(`span.badge.${tone}`, text);

export const notice = (tone, ...children) =>
  el(`div.notice.${tone}`, { role: tone === 'bad' ? 'alert' : 'status' }, children);

export const failure = (message) => notice('bad', sentence(message));

export const empty = (title, ...hint) => el('div.empty', el('strong', title), hint.length > 0 && el('p', hint));

export const heading = (title, ...aside) => el('div.heading', el('h1', { tabindex: -1 }, title), aside);

export const card = (title, aside, ...children) =>
  el('section.card', el('header', el('h2', title), aside && el('div.aside', aside)), children);

export const link = (href, ...children) => el('a', { href, 'data-key': href }, children);

export const button = (kind, text, onclick) =>
  el(`button.${kind}`, { type: 'button', 'data-key': text, onclick }, text);

export const field = (label, input) => el('label.field', el('span', label), input);

/** Pairs of a name and a value. One without a value is left out. */
export const facts = (pairs) =>
  el(
    'dl.facts',
    pairs.filter(([, value]) => value).map(([name, value]) => [el('dt', name), el('dd', value)]),
  );

/** Each column is [title, cell(row), class]. */
export const table = (columns, rows) =>
  el(
    'div.scroll',
    el(
      'table',
      el(
        'thead',
        el(
          'tr',
          columns.map(([title, , kind = '']) => el(`th.${kind}`, { scope: 'col' }, title)),
        ),
      ),
      el(
        'tbody',
        rows.map((row) =>
          el(
            'tr',
            columns.map(([, cell, kind = '']) => el(`td.${kind}`, cell(row))),
          ),
        ),
      ),
    ),
  );

export const countdown = (iso) => el('time.countdown', { datetime: iso }, timeLeft(iso));

setInterval(() => document.querySelectorAll('.countdown').forEach((time) => fill(time, timeLeft(time.dateTime))), 1000);

/** A form that runs one submission at a time, and shows its failure above its buttons. */
export function form(children, buttons, submit) {
  const problem = el('div.problem');
  const element = el('form', children, problem, el('div.buttons', buttons));
  element.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (element.ariaBusy === 'true') {
      return;
    }
    element.ariaBusy = 'true';
    fill(problem);
    try {
      await submit(event.submitter);
    } catch (error) {
      fill(problem, failure(error.message));
    } finally {
      element.ariaBusy = 'false';
    }
  });
  return element;
}

/** Opens a modal dialog around content(close). Escape closes it, and the focus returns to where it was. */
export function dialog(title, content) {
  const box = el('dialog', { 'aria-label': title });
  box.addEventListener('close', () => {
    box.remove();
    // What opened it may have gone meanwhile.
    if (document.activeElement === document.body) {
      document.querySelector('h1').focus({ preventScroll: true });
    }
  });
  document.body.append(
    fill(
      box,
      el('h2', title),
      content(() => box.close()),
    ),
  );
  box.showModal();
}
