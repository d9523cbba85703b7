// What surrounds every view: the tabs, the trading state and the halt button.

import { el, fill } from './dom.js';
import { watch } from './feed.js';
import { MODES, askToHalt, setBy } from './kill-switch.js';
import { badge, button, link } from './parts.js';

export function shell({ user, signal }, views, main, leave) {
  const waiting = el('span');
  const state = el('div.state');
  const banner = el('div', { role: 'status' });
  const tabs = new Map(
    views.map(({ path, title }) => [path, link(`#/${path}`, title, path === 'approvals' && waiting)]),
  );

  function showTrading({ data, error }) {
    const mode = MODES[data?.mode];
    const mayHalt = user.roles.includes('operator') && (error || data.mode !== 'halted');
    fill(
      state,
      error ? badge('warn', 'State unknown') : badge(mode.tone, mode.title),
      mayHalt && button('danger', 'Halt', askToHalt),
    );
    if (error) {
      const text = ' What you see may be out of date. To halt without it, run lxdesk halt.';
      fill(banner, el('div.banner.warn', el('strong', 'The console does not answer.'), text));
    } else {
      fill(
        banner,
        data.mode !== 'normal' && el(`div.banner.${mode.tone}`, el('strong', `${mode.title}.`), ' ', setBy(data)),
      );
    }
  }

  if (user.has.switch) {
    watch(signal, 'trading', showTrading);
  }
  if (user.has.policy) {
    watch(signal, 'approvals', ({ data }) =>
      fill(waiting, data?.requests.length > 0 && el('span.count', data.requests.length)),
    );
  } else if (!user.has.desk) {
    fill(state, badge('plain', 'Read-only journal'));
  }

  const roles = user.roles.length > 1 ? user.roles.filter((role) => role !== 'viewer') : user.roles;
  const bar = el(
    'header.bar',
    button('skip', 'Skip to the content', () => main.querySelector('h1').focus()),
    el('div.brand', el('img', { src: '/icon.svg', alt: '' }), 'lxdesk', el('span.title', user.title)),
    el('nav', { 'aria-label': 'Sections' }, [...tabs.values()]),
    state,
    el('div.who', el('div', el('strong', user.name), el('small', roles.join(', '))), button('quiet', 'Log out', leave)),
  );
  const problems = user.problems.map((problem) => el('div.banner.warn.left-out', problem));
  return {
    elements: [el('div.top', bar, banner), ...problems, main],
    mark: (current) => tabs.forEach((tab, path) => (tab.ariaCurrent = path === current ? 'page' : null)),
  };
}
