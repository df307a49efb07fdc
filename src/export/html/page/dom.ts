/** All text reaches the page through here, as text nodes, so nothing in a file can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** The number in `data-NAME` of the nearest element around an event's target that has one. */
export function numberAround({ target }: Event, name: string): number | undefined {
  const value = (target as Element).closest<HTMLElement>(`[data-${name}]`)?.dataset[name];
  return value === undefined ? undefined : Number(value);
}

/** Runs the action for a key that is pressed alone or with Shift; the browser keeps all others. */
export function onKeys(target: HTMLElement, actions: Readonly<Record<string, (event: KeyboardEvent) => void>>): void {
  target.addEventListener('keydown', (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
    if (event.target instanceof HTMLInputElement && event.target !== target) return;
    event.preventDefault();
    actions[event.key](event);
  });
}
