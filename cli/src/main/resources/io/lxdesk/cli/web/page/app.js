// Starts the page, and shows the view that the address names.

import { get, hasToken, logOut, session } from './api.js';
import { approvalsView } from './approvals.js';
import { auditView } from './audit.js';
import { controlsView } from './controls.js';
import { el, fill } from './dom.js';
import { healthView } from './health.js';
import { forgetKey } from './keyring.js';
import { loginView } from './login.js';
import { overviewView } from './overview.js';
import { empty, heading, link } from './parts.js';
import { shell } from './shell.js';
import { timelineView } from './timeline.js';

const VIEWS = [
  { path: 'overview', title: 'Overview', show: overviewView, needs: 'desk' },
  { path: 'approvals', title: 'Approvals', show: approvalsView, needs: 'policy' },
  { path: 'controls', title: 'Controls', show: controlsView, needs: 'switch' },
  { path: 'health', title: 'Health', show: healthView, needs: 'desk' },
  { path: 'audit', title: 'Audit', show: auditView, needs: 'journal' },
  { path: 'order', title: 'Order', show: timelineView, needs: 'journal', under: 'audit' },
];

const NOWHERE = {
  title: 'Not found',
  show: () => [heading('Not found'), empty('This console has no such page', link('#/', 'Go to the start'))],
};

let visit = new AbortController();

function askForLogin(why) {
  visit.abort();
  forgetKey();
  document.title = 'Log in · lxdesk';
  fill(document.body, loginView(why, enter));
  document.querySelector('input').focus();
}

function enter(user) {
  visit = new AbortController();
  const { signal } = visit;
  const views = VIEWS.filter((view) => user.has[view.needs]);
  const main = el('main');
  const leave = () => logOut().then(() => askForLogin());
  const frame = shell(
    { user, signal },
    views.filter((view) => !view.under),
    main,
    leave,
  );
  let page = new AbortController();

  function show(event) {
    const [path, query] = location.hash.replace(/^#\/?/, '').split(/\?(.*)/s);
    const view = path ? (views.find((one) => one.path === path) ?? NOWHERE) : views[0];
    const left = page;
    page = new AbortController();
    const params = Object.fromEntries(new URLSearchParams(query));
    fill(main, view.show({ user, params, signal: page.signal }));
    // Afterwards, so that what both views watch is not fetched anew.
    left.abort();
    document.querySelector('dialog')?.close();
    frame.mark(view.under ?? view.path);
    document.title = `${view.title} · ${user.title} · lxdesk`;
    if (event) {
      // Moving about is use, which keeps the session; polling is not.
      get('session').catch(() => {});
      if (!main.contains(document.activeElement)) {
        main.querySelector('h1').focus();
      }
    }
  }

  fill(document.body, frame.elements);
  window.addEventListener('hashchange', show, { signal });
  signal.addEventListener('abort', () => page.abort());
  show();
}

session.addEventListener('ended', () => askForLogin('Your session has ended. Log in again.'));

// A reload, so that no dialog or signature under way passes to the next login.
session.addEventListener('replaced', () => {
  forgetKey();
  location.reload();
});

if (hasToken()) {
  get('session').then(enter, (error) => hasToken() && askForLogin(error.message));
} else {
  askForLogin();
}
