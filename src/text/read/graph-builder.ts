/** Makes one graph of sections, and turns their references into links. */
import { Graph, roomInWhole } from '../../binary/graph.js';
import { LinkChecks, overlongArrayError } from '../../binary/link-checks.js';
import { pathAt } from '../../binary/walk.js';
import type { Follow } from '../../schema/fields.js';
import { writeField } from '../../schema/integers.js';
import { spellType } from '../../schema/spelling.js';
import { sameType, type Subobject, subobjectAt } from '../../schema/subobjects.js';
import { joinPath, spellSteps, type Step } from '../../schema/syntax.js';
import { copyBytes } from '../../support/byte-buffer.js';
import { type ErrorCode, type Place, StructdumpError, withPlace } from '../../support/errors.js';
import { checkGraphSize } from '../../support/graph-size.js';
import { IntRows } from '../../support/int-rows.js';
import { NameTable } from '../../support/name-table.js';
import { nearest } from '../../support/suggest.js';
import { isRootId, sectionPrefix } from '../format.js';
import { type Header, placeOf } from './collector.js';
import type { PendingPointer } from './draft.js';
import type { Leniency } from './leniency.js';
import { type Reference, References } from './references.js';

/** Past this many IDs, looking for a misspelling would take longer than the conversion. */
const MOST_SUGGESTED = 20_000;

/** Of an object: the line where it starts, the number of its ID, and that of the reference which it is written in. */
const [LINE, ID, HOLDER, OBJECT_WIDTH] = [0, 1, 2, 3];
/** What a name stands for: nothing yet, a section that is still to come, or from `FIRST_INDEX` on, an object. */
const [UNUSED, AWAITED, FIRST_INDEX] = [0, 1, 2];

function slotOf({ field, base }: PendingPointer): number {
  return base + field.offset;
}

export class GraphBuilder {
  readonly graph = new Graph();
  private readonly objects = new IntRows(OBJECT_WIDTH);
  /** By the number of a name. */
  private readonly meanings = new IntRows(1);
  /** Those of one object are together, by slot. */
  private readonly references = new References();

  constructor(
    private readonly leniency: Leniency,
    private readonly names = new NameTable(),
  ) {}

  /** Whether a pointer or a section has this ID. */
  knows(id: string): boolean {
    return this.meaningOf(this.names.find(id)) !== UNUSED;
  }

  lineOf(index: number): number {
    return this.objects.cells[index * OBJECT_WIDTH + LINE];
  }

  /** The number of its ID among the names, or -1. */
  idOf(index: number): number {
    return this.objects.cells[index * OBJECT_WIDTH + ID];
  }

  /** The pointer that an object is written in place of, if it is. */
  holderOf(index: number): Reference | undefined {
    const number = this.objects.cells[index * OBJECT_WIDTH + HOLDER];
    return number < 0 ? undefined : this.references.at(number);
  }

  /** Returns the index of its object, which has the first `size` of the bytes. */
  addSection(header: Header, bytes: Uint8Array, pointers: readonly PendingPointer[], size = bytes.length): number {
    const { id, type, line } = header;
    const number = id === undefined ? -1 : this.names.numberOf(id);
    const earlier = this.meaningOf(number) - FIRST_INDEX;
    if (earlier >= 0) {
      throw new StructdumpError('repeated-id', `@${id} already names the section at line ${this.lineOf(earlier)}`, {
        place: placeOf(header),
        help: 'give one of them another ID; any word will do',
      });
    }
    const index = this.add(type, bytes, pointers, line, size);
    this.objects.cells[index * OBJECT_WIDTH + ID] = number;
    if (number >= 0) this.setMeaning(number, FIRST_INDEX + index);
    return index;
  }

  private meaningOf(name: number): number {
    return name >= 0 && name < this.meanings.length ? this.meanings.cells[name] : UNUSED;
  }

  private setMeaning(name: number, meaning: number): void {
    const row = this.meanings.reach(name);
    this.meanings.cells[row] = meaning;
  }

  private add(
    type: Header['type'],
    bytes: Uint8Array,
    given: readonly PendingPointer[],
    line: number,
    size = bytes.length,
  ): number {
    const { graph, objects, references } = this;
    checkGraphSize(graph.objectCount + 1, references.length + given.length);
    const at = graph.heap.extend(size);
    copyBytes(bytes, 0, graph.heap.bytes, at, size);
    const owner = graph.add(type, at, size);
    const row = objects.add();
    objects.cells[row + LINE] = line;
    objects.cells[row + ID] = objects.cells[row + HOLDER] = -1;
    const isSorted = given.every((pointer, i) => i === 0 || slotOf(given[i - 1]) < slotOf(pointer));
    const pointers = isSorted ? given : given.toSorted((a, b) => slotOf(a) - slotOf(b));
    // Objects that are written in line add references of their own, which must not come between these.
    const targets = pointers.map(({ target, line }) =>
      typeof target === 'string'
        ? this.names.numberOf(target)
        : this.add(target.type, target.contents(), target.pointers, line),
    );
    for (let i = 0; i < pointers.length; i++) {
      const isInline = typeof pointers[i].target !== 'string';
      const number = references.add(pointers[i], owner, targets[i], isInline);
      if (isInline) objects.cells[targets[i] * OBJECT_WIDTH + HOLDER] = number;
      else if (this.meaningOf(targets[i]) === UNUSED) this.setMeaning(targets[i], AWAITED);
    }
    return owner;
  }

  /** `addressOf` gives the address of a function. Returns the graph of what the roots reach. */
  link(addressOf: (symbol: string) => bigint | undefined): Graph {
    const { graph, references } = this;
    const checks = new LinkChecks(graph);
    for (let number = 0, lastOwner = -1; number < references.length; number++) {
      const reference = references.at(number);
      const { owner, field, base, target } = reference;
      if (owner !== lastOwner) graph.beginLinks((lastOwner = owner));
      if (field.follow !== undefined) this.resolve(reference, field.follow, checks);
      else {
        const symbol = this.names.nameOf(target);
        const address = addressOf(symbol);
        if (address === undefined)
          throw this.error('unknown-symbol', reference, `no %symbol line gives the address of ${symbol}`);
        writeField(field, graph.heap.view, graph.atOf(owner) + base, address);
      }
    }
    checks.checkSentinels();
    const seen = new Uint8Array(graph.objectCount);
    const reached = graph.reachableFrom(graph.roots, seen);
    if (reached.length < graph.objectCount) this.reportUnreached(seen);
    const overlong = checks.overlongArray(reached);
    if (overlong !== undefined) throw withPlace(overlongArrayError(overlong), { line: this.lineOf(overlong.index) });
    return graph;
  }

  /** The path of a pointer in its object. */
  pathOf({ owner, field, base }: Reference): string {
    const { graph } = this;
    const at = graph.atOf(owner);
    return pathAt(graph.typeOf(owner).plan.pointers, graph.heap.view, at, at + base + field.offset) ?? field.path;
  }

  private placeOf(reference: Reference): Place {
    const prefix = sectionPrefix(this.graph.typeOf(reference.owner));
    return { line: reference.line, path: joinPath(prefix, this.pathOf(reference)) };
  }

  private error(code: ErrorCode, reference: Reference, message: string, help?: string): StructdumpError {
    return new StructdumpError(code, message, { place: this.placeOf(reference), help });
  }

  /** Each section that has an ID, as that and its index. */
  private *named(): Generator<[id: string, index: number]> {
    for (let index = 0; index < this.graph.objectCount; index++)
      if (this.idOf(index) >= 0) yield [this.names.nameOf(this.idOf(index)), index];
  }

  private find(reference: Reference): number {
    const index = reference.isInline ? reference.target : this.meaningOf(reference.target) - FIRST_INDEX;
    if (index >= 0) return index;
    const id = this.names.nameOf(reference.target);
    const near = this.names.size < MOST_SUGGESTED ? nearest(id, new Map(this.named()).keys()) : undefined;
    const help = near === undefined ? 'add the section, or write null' : `did you mean @${near}?`;
    throw this.error('undefined-id', reference, `no section of this record has the ID @${id}`, help);
  }

  private resolve(reference: Reference, follow: Follow, checks: LinkChecks): void {
    const { graph } = this;
    const { owner, field, base, steps } = reference;
    const index = this.find(reference);
    const target = { index, type: graph.typeOf(index), size: graph.sizeOf(index) };
    const part =
      steps.length === 0 && target.type === follow.object ? undefined : this.locate(reference, index, follow);
    const offset = part?.offset ?? follow.inset;
    const blame = (error: unknown): unknown => withPlace(error, this.placeOf(reference));
    try {
      checks.check(
        { follow, target, offset },
        graph.atOf(owner) + base,
        part?.room ?? roomInWhole(target, follow),
        blame,
      );
    } catch (error) {
      throw blame(error);
    }
    graph.addLink(owner, base + field.offset, follow, index, offset);
  }

  /** As in C, an array stands for its first element. */
  private locate(reference: Reference, index: number, { pointee }: Follow): Subobject {
    const type = this.graph.typeOf(index);
    const at = (steps: readonly Step[]): Subobject | undefined => subobjectAt(type, this.graph.sizeOf(index), steps);
    const named = at(reference.steps);
    const spelled = spellSteps(reference.steps, `@${reference.isInline ? '' : this.names.nameOf(reference.target)}`);
    if (named === undefined)
      throw this.error('reference-type', reference, `${spelled} names no part of that ${type.label}`);
    const found = [named, at([...reference.steps, 0])].find(
      (each) => each !== undefined && sameType(each.type, pointee),
    );
    if (found !== undefined) return found;
    const message = `${spelled} is of type ${spellType(named.type)}, but ${this.placeOf(reference).path} points to ${spellType(pointee)}`;
    throw this.error('reference-type', reference, message);
  }

  private reportUnreached(seen: Uint8Array): void {
    const labels = new Set<string>();
    for (const [id, index] of this.named()) {
      const type = this.graph.typeOf(index);
      if (seen[index] === 1 || labels.size === labels.add(type.label).size) continue;
      this.leniency.unreached(type.label, () => {
        const help = `point to it, or delete it${isRootId(id) ? '' : '; a section with no ID starts a record of its own'}`;
        const place = placeOf({ type, id, line: this.lineOf(index) });
        return new StructdumpError('unreached-section', `nothing that the record reaches points to @${id}`, {
          place,
          help,
        });
      });
    }
  }
}
