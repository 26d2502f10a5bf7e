export type Child = Node | string | false | null | undefined | readonly Child[];

type Attributes = Record<string, string | number | boolean | undefined>;

function flatten(children: readonly Child[]): (Node | string)[] {
  return children.flatMap((child) =>
    Array.isArray(child) ? flatten(child) : child ? [child as Node | string] : [],
  );
}

/** Makes an element. A string child becomes a text node, so data never turns into markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...flatten(children));
  return element;
}

/** Replaces an element's content. The focus stays on its control, or passes to the new one with its `data-key`. */
export function fill(parent: HTMLElement, ...children: Child[]): void {
  const focused = document.activeElement;
  const hadFocus = focused instanceof HTMLElement && parent.contains(focused);
  parent.replaceChildren(...flatten(children));
  if (!hadFocus) return;
  const heir = focused.isConnected ? focused : findByKey(parent, focused.dataset.key);
  (heir ?? parent.closest<HTMLElement>('[tabindex]'))?.focus({ preventScroll: true });
}

export function findByKey(parent: HTMLElement, key: string | undefined): HTMLElement | undefined {
  return [...parent.querySelectorAll<HTMLElement>('[data-key]')].find((each) => each.dataset.key === key);
}

/** An element of index.html. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element with the id "${id}".`);
  return found as T;
}
