// The login page.

import { logIn } from './api.js';
import { el } from './dom.js';
import { sentence } from './format.js';
import { field, form, notice } from './parts.js';

export function loginView(why, enter) {
  const name = el('input', {
    name: 'name',
    autocomplete: 'username',
    autocapitalize: 'none',
    spellcheck: 'false',
    required: true,
  });
  const password = el('input', {
    name: 'password',
    type: 'password',
    autocomplete: 'current-password',
    required: true,
  });

  async function submit() {
    try {
      enter(await logIn(name.value, password.value));
    } catch (error) {
      password.value = '';
      password.focus();
      throw error;
    }
  }

  return el(
    'main.login',
    el(
      'section.card',
      el('h1.brand', el('img', { src: '/icon.svg', alt: '' }), 'lxdesk console'),
      why && notice('info', sentence(why)),
      form([field('Name', name), field('Password', password)], el('button.primary', 'Log in'), submit),
    ),
    el('p.muted', 'No login? See the terminal that started the console, or ask whoever runs it.'),
  );
}
