// Calls the console's server. The token is kept where only this origin, port included, can read it.

const TOKEN = 'lxdesk.token';

/** It fires 'ended' when the server no longer knows the session. */
export const session = new EventTarget();

export const hasToken = () => localStorage.getItem(TOKEN) !== null;

async function call(path, { body, isPoll, signal } = {}) {
  const token = localStorage.getItem(TOKEN);
  const headers = {
    ...(token && { Authorization: `Bearer ${token}` }),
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
  if (response.status === 401 && path !== 'login' && token === localStorage.getItem(TOKEN)) {
    localStorage.removeItem(TOKEN);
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
  const { token, ...user } = await post('login', { name, password });
  localStorage.setItem(TOKEN, token);
  return user;
}

export async function logOut() {
  await post('logout').catch(() => {});
  localStorage.removeItem(TOKEN);
}
