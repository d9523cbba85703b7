// One request for approval: its terms, where it stands, and the vote.

import { post, withQuery } from './api.js';
import { el, fill } from './dom.js';
import { refresh, watch } from './feed.js';
import { sentence } from './format.js';
import { chooseKey, heldKey, onKey } from './keyring.js';
import { badge, button, dialog, failure, field, form, notice } from './parts.js';
import { headline, readStatement, showTerms, voteMessage } from './statement.js';

const STATES = {
  pending: ['warn', 'Waiting'],
  used: ['good', 'Approved', 'It had its approvals, and the trading process has taken it.'],
  rejected: ['bad', 'Rejected'],
  withdrawn: ['plain', 'Withdrawn', 'Its order was cancelled.'],
  expired: ['plain', 'Expired', 'It ran out of time, and nothing was sent.'],
  void: ['plain', 'Void', 'The policy changed, and nothing was sent.'],
};

const pathOf = (id) => withQuery('approval', { id });

async function vote(statement, approves, reason) {
  const key = heldKey();
  const signature = await key.sign(voteMessage(statement, approves, reason));
  await post('vote', { id: statement.id, key: key.publicKey, approves, reason, signature });
  refresh(pathOf(statement.id), 'approvals');
}

function askToReject(statement) {
  const reason = el('input', { name: 'reason', required: true, maxlength: 1000, autocomplete: 'off' });
  dialog('Reject this request', (close) =>
    form(
      [
        el('p', el('strong', headline(statement))),
        el('p', 'One rejection ends it, whoever else has approved.'),
        field('Reason, for the requester and the journal', reason),
      ],
      [button('plain', 'Cancel', close), el('button.danger', 'Sign and reject')],
      () => vote(statement, false, reason.value.trim()).then(close),
    ),
  );
}

function voting({ user, signal }, statement) {
  if (!user.roles.includes('approver')) {
    return el('p.muted', 'Answering takes the approver role.');
  }
  const box = el('div');
  onKey(signal, () =>
    fill(
      box,
      heldKey()
        ? form(
            [],
            [button('plain', 'Reject…', () => askToReject(statement)), el('button.primary', 'Sign and approve')],
            () => vote(statement, true, ''),
          )
        : el(
            'div.buttons',
            button('primary', 'Choose a key to answer', () => chooseKey(user)),
          ),
    ),
  );
  return box;
}

function standing({ state, approvedBy, rejection }, required) {
  const [tone, , ending] = STATES[state];
  const votes = approvedBy.length > 0 ? `Approved by ${approvedBy.join(', ')}` : 'Nobody has approved it';
  if (state !== 'pending') {
    return notice(tone, state === 'rejected' ? sentence(rejection || 'rejected') : `${votes}. ${ending}`);
  }
  const missing = required - approvedBy.length;
  return missing > 0
    ? notice('info', `${votes}. It needs ${missing}${approvedBy.length > 0 ? ' more' : ''}.`)
    : notice('good', `${votes}. It waits for the trading process to take it.`);
}

export function requestCard(context, id) {
  const box = el('section.card.request', el('p.empty', 'Loading…'));
  const state = el('div.aside');
  const votes = el('div');
  const answer = el('div');
  let reading;

  // The terms are drawn once, so nothing that the server says later can change what is on the screen.
  async function draw(text) {
    const statement = await readStatement(id, text);
    fill(answer, voting(context, statement));
    fill(box, el('header', el('h2', headline(statement)), state), showTerms(statement), el('footer', votes, answer));
    return statement;
  }

  watch(context.signal, pathOf(id), async ({ data, error }) => {
    try {
      if (!data) {
        throw new Error(error);
      }
      const { terms } = await (reading ??= draw(data.text));
      fill(state, badge(...STATES[data.state]));
      fill(votes, error ? failure(error) : standing(data, terms.approvals));
      answer.hidden = data.state !== 'pending';
      box.classList.toggle('ended', answer.hidden);
    } catch (problem) {
      fill(box, failure(problem.message));
    }
  });
  return box;
}
