// The kill switch: its states, and the questions that come before each change.

import { post } from './api.js';
import { el } from './dom.js';
import { live, refresh } from './feed.js';
import { moment, sentence } from './format.js';
import { button, card, dialog, field, form, notice } from './parts.js';

export const MODES = {
  normal: { tone: 'good', title: 'Trading is on', effect: 'Orders and withdrawals pass by the policy.' },
  reduce_only: {
    tone: 'warn',
    title: 'Reduce-only',
    effect: 'Only orders that shrink a position pass, and no withdrawal does. Open orders stay.',
  },
  halted: {
    tone: 'bad',
    title: 'Trading is halted',
    effect: 'New orders and withdrawals are refused on every host, and all of the account’s open orders are cancelled.',
  },
};

export const setBy = ({ by, since, reason }) =>
  sentence([by && `set by ${by} at ${moment(since)}`, reason].filter(Boolean).join(': ') || 'nobody is named');

function ask({ title, mode, path, kind, seen }) {
  const reason = el('input', { name: 'reason', maxlength: 1000, autocomplete: 'off' });
  dialog(title, (close) =>
    form(
      [el('p', MODES[mode].effect), field('Reason, recorded with your name', reason)],
      [button('plain', 'Cancel', close), el(`button.${kind}`, title)],
      async () => {
        const { warnings = [] } = await post(path, { reason: reason.value, seen }).finally(() => refresh('trading'));
        close();
        if (warnings.length > 0) {
          dialog('Halted, with a warning', (done) => [
            warnings.map((warning) => notice('warn', sentence(warning))),
            el('div.buttons', button('plain', 'Close', done)),
          ]);
        }
      },
    ),
  );
}

export const askToHalt = () => ask({ title: 'Halt trading', mode: 'halted', path: 'halt', kind: 'danger' });

function changes({ mode, stamp: seen }) {
  const reduce = mode === 'halted' ? 'Resume as reduce-only' : 'Set reduce-only';
  return el(
    'div.buttons.left',
    // So that the buttons are redrawn with each new stamp, even if they would look the same.
    { 'data-seen': seen },
    button('danger', mode === 'halted' ? 'Halt and cancel again' : 'Halt trading', askToHalt),
    mode !== 'reduce_only' &&
      button('plain', reduce, () =>
        ask({ title: reduce, mode: 'reduce_only', path: 'reduce-only', kind: 'primary', seen }),
      ),
    mode !== 'normal' &&
      button('plain', 'Resume trading', () =>
        ask({ title: 'Resume trading', mode: 'normal', path: 'resume', kind: 'primary', seen }),
      ),
  );
}

export const killSwitchCard = ({ user, signal }) =>
  card(
    'Kill switch',
    null,
    live(signal, 'trading', (state) =>
      el(
        'div.padded.switch',
        el(`p.status.${MODES[state.mode].tone}`, MODES[state.mode].title),
        el('p', MODES[state.mode].effect),
        (state.by || state.reason) && el('p.muted', setBy(state)),
        user.roles.includes('operator') ? changes(state) : el('p.muted', 'Changing it takes the operator role.'),
      ),
    ),
  );
