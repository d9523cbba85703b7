// Builds elements. Strings only ever become text nodes, never markup.

const UNSEEN = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

export const escaped = (character) => `\\u${character.codePointAt(0).toString(16).padStart(4, '0')}`;

/** Spells out the characters that would hide or reorder what stands beside them. */
const visible = (text) => text.replace(UNSEEN, (character) => (character === '\n' ? character : escaped(character)));

const nodes = (children) =>
  children
    .flat(Infinity)
    .filter((child) => child !== null && child !== undefined && child !== false && child !== '')
    .map((child) => (child instanceof Node ? child : visible(String(child))));

/** el('a.quiet', {href, onclick}, ...children). The attributes may be left out. */
export function el(name, ...children) {
  const [tag, ...classes] = name.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith('on')) {
      element.addEventListener(key.slice(2), value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(key, value === true ? '' : value);
    }
  }
  element.append(...nodes(children));
  return element;
}

/** Replaces the children, and gives the keyboard's focus back to the one with the same data-key. */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...nodes(children));
  if (focused) {
    parent.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  }
  return parent;
}
