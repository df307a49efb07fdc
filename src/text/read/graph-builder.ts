/** Makes one graph of sections, and turns their references into links. */
import { Graph, type GraphObject, type Link, reachableFrom, roomInWhole } from '../../binary/graph.js';
import { LinkChecks, overlongArrayError } from '../../binary/link-checks.js';
import { pathAt } from '../../binary/walk.js';
import type { Follow } from '../../schema/fields.js';
import { writeField } from '../../schema/integers.js';
import { spellType } from '../../schema/spelling.js';
import { sameType, type Subobject, subobjectAt } from '../../schema/subobjects.js';
import { joinPath, spellSteps, type Step } from '../../schema/syntax.js';
import { type ErrorCode, type Place, StructdumpError, withPlace } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { nearest } from '../../support/suggest.js';
import { isRootId, sectionPrefix } from '../format.js';
import { type Header, placeOf } from './collector.js';
import type { PendingPointer } from './draft.js';
import type { Leniency } from './leniency.js';

/** Past this many IDs, looking for a misspelling would take longer than the conversion. */
const MOST_SUGGESTED = 20_000;

interface Reference extends Omit<PendingPointer, 'target'> {
  readonly owner: GraphObject;
  readonly target: string | GraphObject;
}

export class GraphBuilder {
  readonly graph = new Graph();
  readonly byId = new Map<string, GraphObject>();
  /** By index: the line where each object starts. */
  readonly lines: number[] = [];
  /** The references of one object are together. */
  private readonly references: Reference[] = [];
  /** By index: the object whose pointer an object is written in place of. */
  readonly inlineOwners = new Map<number, Reference>();

  constructor(private readonly leniency: Leniency) {}

  refersTo(id: string): boolean {
    return this.references.some(({ target }) => target === id);
  }

  addSection(header: Header, bytes: Uint8Array, pointers: readonly PendingPointer[]): GraphObject {
    const { id, type, line } = header;
    const earlier = id === undefined ? undefined : this.byId.get(id);
    if (earlier !== undefined) {
      throw new StructdumpError(
        'repeated-id',
        `@${id} already names the section at line ${this.lines[earlier.index]}`,
        {
          place: placeOf(header),
          help: 'give one of them another ID; any word will do',
        },
      );
    }
    const object = this.add(type, bytes, pointers, line);
    if (id !== undefined) this.byId.set(id, object);
    return object;
  }

  private add(type: Header['type'], bytes: Uint8Array, pointers: readonly PendingPointer[], line: number): GraphObject {
    checkGraphSize(this.graph.objects.length + 1, this.references.length + pointers.length);
    const owner = this.graph.adopt(type, this.graph.heap.append(bytes), bytes.length);
    this.lines.push(line);
    const targets = pointers.map(({ target, line }) =>
      typeof target === 'string' ? target : this.add(target.type, target.contents(), target.pointers, line),
    );
    pointers.forEach(({ field, base, line, steps }, index) => {
      const target = targets[index];
      const reference = { field, base, line, steps, owner, target };
      this.references.push(reference);
      if (typeof target !== 'string') this.inlineOwners.set(target.index, reference);
    });
    return owner;
  }

  /** `addressOf` gives the address of a function. Returns the graph of what the roots reach. */
  link(addressOf: (symbol: string) => bigint | undefined): Graph {
    const { graph, references } = this;
    const checks = new LinkChecks(graph);
    let links: Link[] = [];
    references.forEach((reference, index) => {
      const { owner, field, base, target } = reference;
      if (field.follow !== undefined) links.push(this.resolve(reference, field.follow, checks));
      else {
        const address = addressOf(target as string);
        if (address === undefined)
          throw this.error('unknown-symbol', reference, `no %symbol line gives the address of ${target}`);
        writeField(field, graph.heap.view, owner.at + base, address);
      }
      if (references[index + 1]?.owner === owner) return;
      owner.links = links.toSorted((a, b) => a.slot - b.slot);
      links = [];
    });
    const seen = new Uint8Array(graph.objects.length);
    const reached = reachableFrom(graph.roots, seen);
    if (reached.length < graph.objects.length) this.reportUnreached(seen);
    const overlong = checks.overlongArray(reached);
    if (overlong !== undefined) throw withPlace(overlongArrayError(overlong), { line: this.lines[overlong.index] });
    return graph;
  }

  /** The path of a pointer in its object. */
  pathOf({ owner, field, base }: Reference): string {
    return (
      pathAt(owner.type.plan.pointers, this.graph.heap.view, owner.at, owner.at + base + field.offset) ?? field.path
    );
  }

  private placeOf(reference: Reference): Place {
    return { line: reference.line, path: joinPath(sectionPrefix(reference.owner.type), this.pathOf(reference)) };
  }

  private error(code: ErrorCode, reference: Reference, message: string, help?: string): StructdumpError {
    return new StructdumpError(code, message, { place: this.placeOf(reference), help });
  }

  private find(reference: Reference): GraphObject {
    const { target } = reference;
    const found = typeof target === 'string' ? this.byId.get(target) : target;
    if (found !== undefined) return found;
    const near = this.byId.size < MOST_SUGGESTED ? nearest(`${target}`, this.byId.keys()) : undefined;
    const help = near === undefined ? 'add the section, or write null' : `did you mean @${near}?`;
    throw this.error('undefined-id', reference, `no section of this record has the ID @${target}`, help);
  }

  private resolve(reference: Reference, follow: Follow, checks: LinkChecks): Link {
    const { owner, field, base, steps } = reference;
    const target = this.find(reference);
    const isWhole = steps.length === 0 && target.type === follow.object;
    const { offset, room } = isWhole
      ? { offset: follow.inset, room: roomInWhole(target, follow) }
      : this.locate(reference, target, follow);
    const link = { slot: base + field.offset, follow, target, offset };
    try {
      checks.check(link, owner.at + base, room);
    } catch (error) {
      throw withPlace(error, this.placeOf(reference));
    }
    return link;
  }

  /** As in C, an array stands for its first element. */
  private locate(reference: Reference, target: GraphObject, { pointee }: Follow): Subobject {
    const at = (steps: readonly Step[]): Subobject | undefined => subobjectAt(target.type, target.size, steps);
    const named = at(reference.steps);
    const spelled = spellSteps(reference.steps, `@${reference.target}`);
    if (named === undefined)
      throw this.error('reference-type', reference, `${spelled} names no part of that ${target.type.label}`);
    const found = [named, at([...reference.steps, 0])].find(
      (each) => each !== undefined && sameType(each.type, pointee),
    );
    if (found !== undefined) return found;
    const message = `${spelled} is of type ${spellType(named.type)}, but ${this.placeOf(reference).path} points to ${spellType(pointee)}`;
    throw this.error('reference-type', reference, message);
  }

  private reportUnreached(seen: Uint8Array): void {
    const labels = new Set<string>();
    for (const [id, { index, type }] of this.byId) {
      if (seen[index] === 1 || labels.size === labels.add(type.label).size) continue;
      this.leniency.unreached(type.label, () => {
        const help = `point to it, or delete it${isRootId(id) ? '' : '; a section with no ID starts a record of its own'}`;
        const place = placeOf({ type, id, line: this.lines[index] });
        return new StructdumpError('unreached-section', `nothing that the record reaches points to @${id}`, {
          place,
          help,
        });
      });
    }
  }
}
