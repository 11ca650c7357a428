// Finding and making elements. Text only ever goes in as text.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} [children]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, children = []) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) element.append(child);
  return element;
}

/**
 * @param {string[]} labels
 * @param {number} selected
 * @returns {HTMLOptionElement[]}
 */
export function options(labels, selected) {
  return labels.map((label, index) => make("option", { selected: index === selected }, [label]));
}

/**
 * Replaces an element's children. If one of them has the focus, its successor with the same id gets it.
 * @param {Element} parent
 * @param {() => void} replace
 */
export function keepingFocus(parent, replace) {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  replace();
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
