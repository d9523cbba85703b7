// Calls the console's server. The token is kept where only this origin, port included, can read it.

const TOKEN = 'lxdesk.token';

// This tab's own, so that it never acts as somebody who has since logged in on another.
let token = localStorage.getItem(TOKEN);

/** It fires 'ended' when the server no longer knows the session, and 'replaced' when another tab logs in or out. */
export const session = new EventTarget();

export const hasToken = () => token !== null;

// A page that Back restores has missed the events of its time away.
for (const type of ['storage', 'pageshow']) {
  window.addEventListener(type, () => {
    if (localStorage.getItem(TOKEN) !== token) {
      session.dispatchEvent(new Event('replaced'));
    }
  });
}

function dropToken() {
  if (localStorage.getItem(TOKEN) === token) {
    localStorage.removeItem(TOKEN);
  }
  token = null;
}

async function call(path, { body, isPoll, signal } = {}) {
  const sent = token;
  const headers = {
    ...(sent && { Authorization: `Bearer ${sent}` }),
    ...(body && { 'Content-Type': 'application/json' }),
    ...(isPoll && { 'Lxdesk-Poll': '1' }),
  };
  let response;
  let answer;
  try {
    response = await fetch(`/api/${path}`, {
      method: body ? 'POST' : 'GET',
      body: body && JSON.stringify(body),
      headers,
      signal,
    });
    answer = await response.json();
  } catch {
    throw new Error(
      body && path !== 'login'
        ? 'the console did not answer, so this may or may not have been done'
        : 'the console does not answer',
    );
  }
  // A late answer to an earlier session must not end the present one.
  if (response.status === 401 && path !== 'login' && sent === token) {
    dropToken();
    session.dispatchEvent(new Event('ended'));
  }
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}

export const withQuery = (path, query) => {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  return given.size ? `${path}?${given}` : path;
};

export const get = (path, options) => call(path, options);

export const post = (path, body = {}) => call(path, { body });

export async function logIn(name, password) {
  const { token: issued, ...user } = await post('login', { name, password });
  token = issued;
  localStorage.setItem(TOKEN, token);
  return user;
}

export async function logOut() {
  await post('logout').catch(() => {});
  dropToken();
}
