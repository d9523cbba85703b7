// What the latest verification of the journal found, in words that claim no more than it showed.

import { post, withQuery } from './api.js';
import { el } from './dom.js';
import { live, refresh } from './feed.js';
import { clock, count, grouped, moment, sentence } from './format.js';
import { button, link } from './parts.js';

function signing({ first, last, checkpointed }, isAnchored) {
  if (!isAnchored) {
    return 'No trusted key was given, so somebody who rewrote the whole journal would go unnoticed.';
  }
  if (checkpointed < first) {
    return 'No checkpoint covers them yet.';
  }
  return checkpointed < last
    ? `Signed checkpoints cover them up to record ${grouped(checkpointed)}.`
    : 'Signed checkpoints cover them all.';
}

export function verdict({ percent, at, failure, result, isAnchored, isOverdue }) {
  if (failure) {
    return { tone: 'warn', title: 'Not verified', brief: 'the journal cannot be read', lines: [sentence(failure)] };
  }
  if (!result) {
    return { tone: 'plain', title: 'Verifying', brief: `${percent}% read`, lines: ['You can search meanwhile.'] };
  }
  const { first, last, problem, firstBad, adopted, tornTail } = result;
  if (problem) {
    const brief = firstBad ? `from record ${grouped(firstBad)}` : problem;
    return {
      tone: 'bad',
      title: 'Damaged',
      brief,
      lines: [sentence(problem), 'Keep the journal’s files as evidence.'],
    };
  }
  if (isOverdue) {
    const lines = ['The last check is too old to go by.'];
    return { tone: 'plain', title: 'Checking again', brief: `${percent}% read`, lines };
  }
  const proof = !isAnchored ? 'no trusted key' : result.checkpointed < first ? 'not yet signed' : 'signed';
  const records = count(Math.max(0, last - first + 1), 'record');
  return {
    tone: 'good',
    title: 'Intact',
    brief: `${records} at ${clock(at)}, ${proof}`,
    lines: [
      `The chain of ${records} is unbroken.`,
      first > 1 && `Those before record ${grouped(first)} have expired.`,
      signing(result, isAnchored),
      adopted > 0 && `A later run was the first to sign ${count(adopted, 'record')}.`,
      tornTail && `A crash left a torn end, which is no fault: ${sentence(tornTail)}`,
    ],
  };
}

function show(state) {
  const { tone, title, lines } = verdict(state);
  const { percent, at, result } = state;
  const sound = withQuery('#/audit', { before: result?.last + 1 });
  const again = button('plain', 'Verify now', () =>
    post('verify')
      .catch(() => {})
      .then(() => refresh('verification')),
  );
  return el(
    `div.verification.${tone}`,
    el(`p.status.${tone}`, title),
    el(
      'div.story',
      el(
        'p',
        lines.filter(Boolean).join(' '),
        ' ',
        result?.problem && result.last > 0 && link(sound, 'Show the sound records'),
      ),
      at && el('p.muted', `Checked at ${moment(at)}.`, percent !== null && ` Checking again: ${percent}%.`),
      !at && el('progress.info', { max: 100, value: percent, 'aria-label': 'Verification' }),
    ),
    at && again,
  );
}

export const verificationCard = (signal) =>
  el('section.card', { 'aria-label': 'Verification' }, live(signal, 'verification', show));
