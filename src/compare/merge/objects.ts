/** Builds the merged records, and all that they reach. */
import { viewOf } from '../../support/byte-buffer.js';
import { Item } from '../../document/item.js';
import type { Assembled } from './assembly.js';
import { type Conflicts, mapVersions, otherSide, type Side, winnerOf } from './conflicts.js';
import { bareBytes, type Entities, type Entity } from './entities.js';
import { MemberMerger } from './members.js';
import type { Pick } from './record-order.js';
import { Version } from './version.js';

export interface Merged extends Entity {
  readonly item: Item;
}

export class ObjectMerger {
  /** By identity. */
  readonly merged = new Map<Item, Merged>();
  private readonly unlinked: [Merged, Assembled['edges']][] = [];

  constructor(
    private readonly entities: Entities,
    private readonly conflicts: Conflicts,
  ) {}

  run(picks: readonly Pick[]): Merged[] {
    const records = picks.map(([item, side]) => this.merge(item, side));
    for (const [owner, edges] of this.unlinked) {
      owner.item.links = edges.map(([edge, side]) => {
        const isFirst = !this.merged.has(this.entities.identity(edge.target));
        const target = this.merge(edge.target, side);
        if (isFirst) this.checkRemoved(owner, target, side);
        if (edge.offset > 0) this.checkResized(owner, edge.slot, target, side);
        return { ...edge, target: target.item };
      });
    }
    return records;
  }

  private merge(item: Item, side: Side): Merged {
    const identity = this.entities.identity(item);
    const known = this.merged.get(identity);
    if (known !== undefined) return known;
    const entity = this.entities.of(item, side);
    const { base, ours, theirs } = entity;
    const versions = ours && theirs && { base, ours, theirs };
    const winner = versions ? winnerOf(versions, (a, b) => this.entities.sameItem(a, b)) : side;
    const whole = winner && entity[winner];
    // Most records of a raw file or a pack are passed on as they are.
    if (whole !== undefined && whole.links.length === 0 && whole.address === undefined)
      return this.keep(identity, { base, ours, theirs, item: whole });
    const { bytes, edges } =
      whole === undefined && versions !== undefined
        ? new MemberMerger(
            mapVersions(versions, (each) => new Version(each, this.entities)),
            this.conflicts,
            () => this.entities.prefixOf(entity),
          ).run()
        : {
            bytes: bareBytes(whole ?? item),
            edges: (whole ?? item).links.map((edge) => [edge, winner ?? side] as const),
          };
    const merged = { ...entity, item: new Item(item.type, { bytes, view: viewOf(bytes) }, 0, bytes.length) };
    if (edges.length > 0) this.unlinked.push([merged, edges]);
    return this.keep(identity, merged);
  }

  private keep(identity: Item, merged: Merged): Merged {
    this.merged.set(identity, merged);
    return merged;
  }

  private checkRemoved(owner: Entity, target: Entity, side: Side): void {
    const isRemoved = (entity: Entity): boolean => entity.base !== undefined && entity[otherSide(side)] === undefined;
    if (!isRemoved(target) || isRemoved(owner)) return;
    const reason = `${otherSide(side)} removed or replaced it, and ${side} points to it`;
    this.conflicts.add(this.entities.conflict(target, reason), side);
  }

  /** One side's new pointer into an array means nothing certain once the other has changed the array's length. */
  private checkResized(owner: Entity, slot: number, target: Entity, side: Side): void {
    const [own, other] = [target[side], target[otherSide(side)]];
    if (own === undefined || other === undefined || other.size === own.size || other.size === target.base?.size) return;
    const [edge, otherEdge] = [side, otherSide(side)].map((each) => owner[each]?.edgeAt(slot));
    if (otherEdge?.target === other && otherEdge.offset === edge?.offset) return;
    const reason = `${otherSide(side)} changed its length, and ${side} points into it`;
    this.conflicts.add(this.entities.conflict(target, reason));
  }
}
