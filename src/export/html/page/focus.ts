import type { Spot } from './model.js';

/** What the two panes share, so that each can light up what is picked or pointed at in the other. */
export interface Focus {
  readonly selected: Spot;
  /** The byte that the keyboard is on. */
  readonly cursor: number;
  readonly hovered: Spot | undefined;
  /** `cursor` is by default the spot's first byte. */
  select(spot: Spot, cursor?: number): void;
  hover(spot: Spot | undefined): void;
  /** Goes where the selected pointer leads. */
  follow(address: string): void;
}

export function isSameSpot(a: Spot | undefined, b: Spot | undefined): boolean {
  return a?.block === b?.block && a?.node === b?.node;
}
