/** Decides which objects of a graph get sections, and in what order. */
import type { Graph, GraphObject, Link } from '../../binary/graph.js';
import { allLeaves, type Follow, type Plan } from '../../schema/fields.js';
import { LONGEST_STRING } from '../../schema/flatten.js';
import { isIndexed, isStruct } from '../format.js';

/** Deeper than this, an object gets a section, so that paths stay short and nothing recurses far. */
const DEEPEST_INLINE = 4;

const BACKWARD = /^(prev|pprev|previous|pred|tail|last|back|blink|parent|up|owner|end|rear)$/;

export interface Outline {
  /** The objects that have sections, in the order of the text. */
  readonly sections: readonly GraphObject[];
  /** By index: 0 for an object with a section, else how many pointers lie between it and one. */
  readonly inlineDepth: Uint8Array;
  /** By index: the section that the text reaches it from, or -1. */
  readonly parents: Int32Array;
  /** By index: how many pointers lead to it, counted up to 2. */
  readonly referrers: Uint8Array;
}

const backwardFollows = new WeakMap<Plan, ReadonlySet<Follow>>();

/** C cannot say which way a list runs, but its members' names do. */
function isBackward({ type: { plan } }: GraphObject, { follow }: Link): boolean {
  let follows = backwardFollows.get(plan);
  if (follows === undefined) {
    const words = (path: string): string[] => (path.split('.').at(-1) ?? '').split(/_|(?<=[a-z])(?=[A-Z])/);
    const named = allLeaves(plan.pointers).filter(({ path }) =>
      words(path).some((word) => BACKWARD.test(word.toLowerCase())),
    );
    follows = new Set(named.flatMap((field) => (field.kind === 'pointer' && field.follow) || []));
    backwardFollows.set(plan, follows);
  }
  return follows.has(follow);
}

export function outlineOf(graph: Graph): Outline {
  return new Outliner(graph).finish();
}

class Outliner {
  private readonly outline: Outline & { sections: GraphObject[] };
  private readonly seen: Uint8Array;
  /** By index: whether an object of its own type leads forward to it, so that it is not the head of a list. */
  private readonly follows: Uint8Array;
  /** Pointers put off until all else is written: those into the middle of a list, then backward ones. */
  private readonly later: [GraphObject, Link][][] = [[], []];

  constructor(private readonly graph: Graph) {
    const { length } = graph.objects;
    const referrers = new Uint8Array(length);
    this.outline = { sections: [], inlineDepth: new Uint8Array(length), parents: new Int32Array(length), referrers };
    this.seen = new Uint8Array(length);
    this.follows = new Uint8Array(length);
    for (const object of graph.objects) {
      for (const link of object.links) {
        const { index, type } = link.target;
        if (referrers[index] < 2) referrers[index]++;
        if (type === object.type && !isBackward(object, link)) this.follows[index] = 1;
      }
    }
  }

  finish(): Outline {
    const { roots } = this.graph;
    for (const { index } of roots) this.seen[index] = 1;
    for (const root of roots) {
      this.outline.parents[root.index] = -1;
      this.outline.sections.push(root);
      this.descend(root);
      for (let queue; (queue = this.later.find(({ length }) => length > 0));) {
        for (const [owner, link] of queue.splice(0)) if (this.enter(owner, link)) this.descend(link.target);
      }
    }
    return this.outline;
  }

  /** Depth first, with what an object owns before the rest of its list. */
  private descend(start: GraphObject): void {
    const owners: GraphObject[] = [];
    const links: Link[] = [];
    for (let owner: GraphObject | undefined = start; owner !== undefined;) {
      this.putOff(owner);
      for (let pass = 0; pass < 2; pass++) {
        for (let i = owner.links.length - 1; i >= 0; i--) {
          const link = owner.links[i];
          if ((link.target.type === owner.type) !== (pass === 0) || this.queueFor(owner, link) !== undefined) continue;
          owners.push(owner);
          links.push(link);
        }
      }
      owner = undefined;
      for (let link; owner === undefined && (link = links.pop());) {
        if (this.enter(owners.pop() as GraphObject, link)) owner = link.target;
      }
    }
  }

  private queueFor(owner: GraphObject, link: Link): [GraphObject, Link][] | undefined {
    const { target } = link;
    if (this.seen[target.index] === 1 || !isStruct(target.type)) return undefined;
    if (isBackward(owner, link)) return this.later[1];
    return target.type !== owner.type && this.follows[target.index] === 1 ? this.later[0] : undefined;
  }

  private putOff(owner: GraphObject): void {
    for (const link of owner.links) this.queueFor(owner, link)?.push([owner, link]);
  }

  /** Returns false if the target already has its place. */
  private enter(owner: GraphObject, { target, follow, offset }: Link): boolean {
    const { sections, inlineDepth, parents, referrers } = this.outline;
    const { index, type } = target;
    if (this.seen[index] === 1) return false;
    this.seen[index] = 1;
    const depth = inlineDepth[owner.index];
    parents[index] = depth === 0 ? owner.index : parents[owner.index];
    const isOwned = referrers[index] === 1 && offset === 0 && type === follow.object && !isStruct(type);
    const hasPath = !isIndexed(type) || isStruct(owner.type) || isIndexed(owner.type);
    const fitsLine = type.shape !== 'string' || target.size <= LONGEST_STRING;
    if (isOwned && hasPath && fitsLine && depth < DEEPEST_INLINE) inlineDepth[index] = depth + 1;
    else sections.push(target);
    return true;
  }
}
