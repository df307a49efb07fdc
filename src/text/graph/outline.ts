/** Decides which objects of a graph get sections, and in what order. */
import type { Graph } from '../../binary/graph.js';
import { allLeaves, type Follow, type Plan, type PointerField } from '../../schema/fields.js';
import { LONGEST_STRING } from '../../schema/flatten.js';
import { IntRows } from '../../support/int-rows.js';
import { isIndexed, isStruct } from '../format.js';

/** Deeper than this, an object gets a section, so that paths stay short and nothing recurses far. */
const DEEPEST_INLINE = 4;

const BACKWARD = /^(prev|pprev|previous|pred|tail|last|back|blink|parent|up|owner|end|rear)$/;

export interface Sectioning {
  /** The indexes of the objects that have sections, in the order of the text. */
  readonly sections: Int32Array;
  /** By index: 0 for an object with a section, else how many pointers lie between it and one. */
  readonly inlineDepth: Uint8Array;
  /** By index: the section that the text reaches it from, or -1. */
  readonly parents: Int32Array;
  /** By index: how many pointers lead to it, counted up to 2. */
  readonly referrers: Uint8Array;
}

interface Habits {
  /** C cannot say which way a list runs, but its members' names do. */
  readonly backward: ReadonlySet<Follow>;
  /** Those with a `mask` hint, whose other bits can only be written after a reference. */
  readonly masked: ReadonlySet<Follow>;
}

const habits = new WeakMap<Plan, Habits>();

function habitsOf(plan: Plan): Habits {
  let known = habits.get(plan);
  if (known === undefined) {
    const pointers = allLeaves(plan.pointers).filter((field) => field.kind === 'pointer');
    const followsOf = (passes: (field: PointerField) => boolean): Set<Follow> =>
      new Set(pointers.filter(passes).flatMap(({ follow }) => follow ?? []));
    const words = (path: string): string[] => (path.split('.').at(-1) ?? '').split(/_|(?<=[a-z])(?=[A-Z])/);
    const backward = followsOf(({ path }) => words(path).some((word) => BACKWARD.test(word.toLowerCase())));
    habits.set(plan, (known = { backward, masked: followsOf(({ mask }) => mask !== undefined) }));
  }
  return known;
}

export function outlineOf(graph: Graph): Sectioning {
  return new Outliner(graph).finish();
}

/** Pairs of an object and one of its links. */
class LinkList extends IntRows {
  constructor() {
    super(2);
  }

  push(owner: number, link: number): void {
    const row = this.add();
    this.cells[row] = owner;
    this.cells[row + 1] = link;
  }
}

class Outliner {
  private readonly outline: Sectioning;
  private sectionCount = 0;
  private readonly seen: Uint8Array;
  /** By link: whether its name says that it leads back. */
  private readonly backward: Uint8Array;
  /** By index: whether an object of its own type leads forward to it, so that it is not the head of a list. */
  private readonly follows: Uint8Array;
  private readonly stack = new LinkList();
  /** Pointers put off until all else is written: those into the middle of a list, then backward ones. */
  private readonly later: (LinkList | undefined)[] = [undefined, undefined];

  constructor(private readonly graph: Graph) {
    const length = graph.objectCount;
    const referrers = new Uint8Array(length);
    const [sections, parents] = [new Int32Array(length), new Int32Array(length)];
    this.outline = { sections, inlineDepth: new Uint8Array(length), parents, referrers };
    this.seen = new Uint8Array(length);
    this.backward = new Uint8Array(graph.linkCount);
    this.follows = new Uint8Array(length);
    for (let index = 0; index < length; index++) {
      const type = graph.typeOf(index);
      for (let link = graph.firstLinkOf(index); link < graph.endLinkOf(index); link++) {
        const target = graph.targetOf(link);
        if (referrers[target] < 2) referrers[target]++;
        if (habitsOf(type.plan).backward.has(graph.followOf(link))) this.backward[link] = 1;
        else if (graph.typeOf(target) === type) this.follows[target] = 1;
      }
    }
  }

  finish(): Sectioning {
    const { graph, outline, later } = this;
    for (const { index } of graph.roots) this.seen[index] = 1;
    for (const { index } of graph.roots) {
      outline.parents[index] = -1;
      outline.sections[this.sectionCount++] = index;
      this.descend(index);
      for (let turn; (turn = later.findIndex((queue) => queue !== undefined)) >= 0;) {
        const { cells, length } = later[turn] as LinkList;
        later[turn] = undefined;
        for (let at = 0; at < 2 * length; at += 2)
          if (this.enter(cells[at], cells[at + 1])) this.descend(graph.targetOf(cells[at + 1]));
      }
    }
    return { ...outline, sections: outline.sections.subarray(0, this.sectionCount) };
  }

  /** Depth first, with what an object owns before the rest of its list. */
  private descend(start: number): void {
    const { graph, stack } = this;
    for (let owner = start; owner >= 0;) {
      const [type, first, end] = [graph.typeOf(owner), graph.firstLinkOf(owner), graph.endLinkOf(owner)];
      for (let link = first; link < end; link++) {
        const turn = this.turnOf(owner, link);
        if (turn >= 0) (this.later[turn] ??= new LinkList()).push(owner, link);
      }
      for (let pass = 0; pass < 2; pass++) {
        for (let link = end - 1; link >= first; link--) {
          const isOwnType = graph.typeOf(graph.targetOf(link)) === type;
          if (isOwnType === (pass === 0) && this.turnOf(owner, link) < 0) stack.push(owner, link);
        }
      }
      for (owner = -1; owner < 0 && stack.length > 0;) {
        const at = 2 * --stack.length;
        if (this.enter(stack.cells[at], stack.cells[at + 1])) owner = graph.targetOf(stack.cells[at + 1]);
      }
    }
  }

  /** Which of the lists in `later` a link belongs in, or -1 if it is followed now. */
  private turnOf(owner: number, link: number): number {
    const { graph } = this;
    const target = graph.targetOf(link);
    const type = graph.typeOf(target);
    if (this.seen[target] === 1 || !isStruct(type)) return -1;
    if (this.backward[link] === 1) return 1;
    return type !== graph.typeOf(owner) && this.follows[target] === 1 ? 0 : -1;
  }

  /** Returns false if the target already has its place. */
  private enter(owner: number, link: number): boolean {
    const { sections, inlineDepth, parents } = this.outline;
    const index = this.graph.targetOf(link);
    if (this.seen[index] === 1) return false;
    this.seen[index] = 1;
    const depth = inlineDepth[owner];
    parents[index] = depth === 0 ? owner : parents[owner];
    if (depth < DEEPEST_INLINE && this.fitsInLine(owner, link)) inlineDepth[index] = depth + 1;
    else sections[this.sectionCount++] = index;
    return true;
  }

  private fitsInLine(owner: number, link: number): boolean {
    const { graph } = this;
    const index = graph.targetOf(link);
    const type = graph.typeOf(index);
    if (isStruct(type) || this.outline.referrers[index] > 1) return false;
    if (habitsOf(graph.typeOf(owner).plan).masked.has(graph.followOf(link))) return false;
    const isWhole = graph.offsetOf(link) === 0 && type === graph.followOf(link).object;
    const hasPath = !isIndexed(type) || isStruct(graph.typeOf(owner)) || isIndexed(graph.typeOf(owner));
    return isWhole && hasPath && (type.shape !== 'string' || graph.sizeOf(index) <= LONGEST_STRING);
  }
}
