/** The conflicts of one merge, and the choice between two sides that each of them calls for. */
import type { ValueLine } from '../../document/values.js';

export type Side = 'ours' | 'theirs';

export const SIDES: readonly Side[] = ['ours', 'theirs'];

export function otherSide(side: Side): Side {
  return side === 'ours' ? 'theirs' : 'ours';
}

/** One thing in its three versions. Two sides that both added it have no base. */
export interface Versions<T> {
  readonly base: T | undefined;
  readonly ours: T;
  readonly theirs: T;
}

export interface Conflict {
  /** As `set` takes it, where it is of a member; else a phrase. */
  readonly path: string;
  /** Given where it is more than a value that both sides changed. */
  readonly reason?: string;
  /** Undefined in a version that lacks it. */
  readonly values?: Versions<string | undefined>;
}

const LONGEST_SHOWN = 300;

export function mapVersions<T, U>({ base, ours, theirs }: Versions<T>, map: (version: T) => U): Versions<U> {
  return { base: base === undefined ? undefined : map(base), ours: map(ours), theirs: map(theirs) };
}

/** The side that has the merged version, or undefined if both changed it, each in its own way. */
export function winnerOf<T>({ base, ours, theirs }: Versions<T>, isSame: (a: T, b: T) => boolean): Side | undefined {
  if (isSame(ours, theirs)) return 'ours';
  if (base === undefined) return undefined;
  return isSame(base, theirs) ? 'ours' : isSame(base, ours) ? 'theirs' : undefined;
}

/** Lines of text as one value. `path` is what the conflict is about, which need not be said again. */
export function summarize(lines: readonly ValueLine[], path = ''): string {
  const spelled = lines.slice(0, LONGEST_SHOWN).map((line) => {
    const name = line.path.startsWith(path) ? line.path.slice(path.length).replace(/^\./, '') : line.path;
    return name === '' ? line.value : `${name} = ${line.value}`;
  });
  const text = spelled.join(', ') || '[]';
  return text.length > LONGEST_SHOWN && lines.length > 1 ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export class Conflicts {
  readonly all: Conflict[] = [];
  /** Whether there is one that preferring a side does not settle. */
  isStuck = false;

  constructor(readonly prefer: Side | undefined) {}

  /** With no preference, the merge goes on with ours, only to find the other conflicts. */
  choose(conflict: Conflict): Side {
    this.all.push(conflict);
    return this.prefer ?? 'ours';
  }

  /** `way` is the one side whose preference would settle it, if either's would. */
  add(conflict: Conflict, way?: Side): void {
    this.all.push(conflict);
    if (way === undefined || (this.prefer ?? way) !== way) this.isStuck = true;
  }

  get areSettled(): boolean {
    return this.all.length === 0 || (this.prefer !== undefined && !this.isStuck);
  }
}
