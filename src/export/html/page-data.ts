/** What the HTML view hands to its script. It is compact, as a page may hold a million members. */

/** `wrong` is a checksum or an expected value that does not match, and `outside` is bytes of no record. */
export type PartKind = 'value' | 'wrong' | 'padding' | 'hidden' | 'outside';

/** `start` counts from the start of the block. */
export type PagePart = readonly [path: string, start: number, size: number, kind: PartKind];

/**
 * A record, an object, or bytes of neither. Blocks follow each other in the page's bytes. `values` has a line for each
 * part of the layout, with any remark after a tab. `links` gives the address that a part points to, by the part's index.
 * Bytes of no record have no parts.
 */
export type PageBlock = readonly [
  title: string,
  size: number,
  layout: number,
  values: string,
  links?: Readonly<Record<number, string>>,
];

/** Bytes whose addresses follow each other. The address is in hex, as it may not fit a number. */
export type PageStretch = readonly [address: string, size: number];

export interface PageData {
  /** In base 64. */
  readonly bytes: string;
  readonly stretches: readonly PageStretch[];
  /** Blocks that have the same parts share one list of them. */
  readonly layouts: readonly (readonly PagePart[])[];
  readonly blocks: readonly PageBlock[];
  /** The address to open the page at. */
  readonly start: string;
}
