/**
 * Whether two entries are one type. Each unit repeats the types it uses, and C lets two units give one name to
 * different types. So entries are the same only if their shapes agree, and those of all that they lead to.
 */
import type { Shapes } from './shapes.js';

interface Pair {
  readonly a: number;
  readonly b: number;
  /** The pair that is the same only if this one is. */
  readonly neededBy: Pair | undefined;
}

export class TypeIdentity {
  /** A union-find forest of the entries that are known, or for now assumed, to be the same. */
  private readonly leaders = new Map<number, number>();
  private readonly different = new Set<string>();
  /** The names whose definitions are all one type. */
  private readonly uniform = new Set<string>();

  constructor(private readonly shapes: Shapes) {}

  same(a: number, b: number): boolean {
    const joined: number[] = [];
    const assumedUniform: string[] = [];
    let failed: Pair | undefined = { a, b, neededBy: undefined };
    try {
      failed = this.firstDifference(failed, joined, assumedUniform);
    } finally {
      if (failed !== undefined) {
        for (const offset of joined) this.leaders.delete(offset);
        for (const name of assumedUniform) this.uniform.delete(name);
      }
    }
    if (failed === undefined) return true;
    for (let pair: Pair | undefined = failed; pair !== undefined; pair = pair.neededBy) {
      this.different.add(`${pair.a} ${pair.b}`);
    }
    return false;
  }

  /** One entry for each different type among these, up to `most`. */
  distinct(offsets: readonly number[], most: number): number[] {
    const found: number[] = [];
    for (const offset of offsets) {
      if (!found.some((other) => this.same(other, offset)) && found.push(offset) === most) break;
    }
    return found;
  }

  private leaderOf(offset: number): number {
    for (let next = this.leaders.get(offset); next !== undefined; next = this.leaders.get(offset)) offset = next;
    return offset;
  }

  /** Assumes each pair to be the same before looking at its links, so that cycles end. */
  private firstDifference(first: Pair, joined: number[], assumedUniform: string[]): Pair | undefined {
    const queue = [first];
    for (const pair of queue) {
      const [leaderA, leaderB] = [this.leaderOf(pair.a), this.leaderOf(pair.b)];
      if (leaderA === leaderB) continue;
      if (this.different.size > 0 && this.different.has(`${pair.a} ${pair.b}`)) return pair;
      const [shapeA, shapeB] = [this.shapes.at(pair.a), this.shapes.at(pair.b)];
      const { fullName } = shapeA;
      if (shapeA.id === shapeB.id) {
        shapeA.links.forEach((a, index) => queue.push({ a, b: shapeB.links[index], neededBy: pair }));
      } else if (fullName !== shapeB.fullName || shapeA.isDeclaration === shapeB.isDeclaration) {
        return pair;
      } else if (!this.uniform.has(fullName)) {
        // A declaration stands for a definition only if no other definition could be meant.
        const [declaration, definition] = shapeA.isDeclaration ? [pair.a, pair.b] : [pair.b, pair.a];
        for (const b of this.shapes.definitionsOf(declaration)) queue.push({ a: definition, b, neededBy: pair });
        this.uniform.add(fullName);
        assumedUniform.push(fullName);
      }
      const follower = Math.max(leaderA, leaderB);
      this.leaders.set(follower, Math.min(leaderA, leaderB));
      joined.push(follower);
    }
    return undefined;
  }
}
