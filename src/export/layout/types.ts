/** Sizes and offsets are in bytes, and offsets count from the start of the outermost struct. */
export interface Extent {
  readonly offset: number;
  /** For some bits, how many bytes they touch. */
  readonly size: number;
  /** `start` counts from the low bit of the first byte on a little-endian target, else from the high bit. */
  readonly bits?: { readonly start: number; readonly width: number };
}

export interface LayoutMember extends Extent {
  /** An array of structs is shown by its first element, as in `slots[0].qty`. */
  readonly path: string;
  /** As it was declared. */
  readonly type: string;
}

export interface LayoutHole extends Extent {
  /** The path of the struct or union that it is in; empty for the outermost. */
  readonly within: string;
  /** Whether it follows the last member there. */
  readonly tail: boolean;
}

export interface Layout {
  readonly type: string;
  readonly target: string;
  readonly endian: 'little' | 'big';
  readonly size: number;
  /** Known only from a header. */
  readonly align?: number;
  /** The members that C lets you name directly, which includes those of anonymous members. */
  readonly memberCount: number;
  /** In all the holes, those of each array element included. A union counts as its fullest member. */
  readonly unusedBits: number;
  /** Each nested struct or union is followed by its own members. */
  readonly members: readonly LayoutMember[];
  readonly holes: readonly LayoutHole[];
}
