// Keeps parts of the page in step with the server. Parts that watch one path share its polling.

import { get } from './api.js';
import { el, fill } from './dom.js';
import { failure } from './parts.js';

const EVERY_MS = 1500;
const PATIENCE_MS = 15000;
const feeds = new Map();

async function poll(path, feed) {
  clearTimeout(feed.timer);
  const turn = ++feed.turn;
  let news;
  try {
    news = { data: await get(path, { isPoll: true, signal: AbortSignal.timeout(PATIENCE_MS) }) };
  } catch (error) {
    news = { data: feed.news?.data, error: error.message };
  }
  if (turn !== feed.turn || feeds.get(path) !== feed) {
    return;
  }
  feed.timer = setTimeout(() => poll(path, feed), EVERY_MS);
  if (JSON.stringify(news) !== JSON.stringify(feed.news)) {
    feed.news = news;
    feed.listeners.forEach((listener) => listener(news));
  }
}

/** Calls the listener with {data, error} at each change, until the signal. After an error, data is the last known. */
export function watch(signal, path, listener) {
  if (signal.aborted) {
    return;
  }
  if (!feeds.has(path)) {
    feeds.set(path, { listeners: new Set(), turn: 0 });
    poll(path, feeds.get(path));
  }
  const feed = feeds.get(path);
  feed.listeners.add(listener);
  signal.addEventListener('abort', () => {
    feed.listeners.delete(listener);
    if (feed.listeners.size === 0) {
      clearTimeout(feed.timer);
      feeds.delete(path);
    }
  });
  if (feed.news) {
    listener(feed.news);
  }
}

/** Asks again at once, after a change. */
export function refresh(...paths) {
  paths.filter((path) => feeds.has(path)).forEach((path) => poll(path, feeds.get(path)));
}

/** An element that shows render(data). What can no longer be refreshed is dimmed, and says why. */
export function live(signal, path, render) {
  const box = el('div.live', el('p.empty', 'Loading…'));
  let shown;
  watch(signal, path, ({ data, error }) => {
    const next = el('div', error && failure(error), data && el(error ? 'div.stale' : 'div', render(data)));
    // Left alone if it would look the same, so that a selection or a click in progress survives.
    if (!shown?.isEqualNode(next)) {
      shown = next.cloneNode(true);
      fill(box, next);
    }
  });
  return box;
}

// A hidden tab's timers are slowed to one a minute.
document.addEventListener('visibilitychange', () => document.hidden || refresh(...feeds.keys()));
