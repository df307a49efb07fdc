/** How the text speaks of the objects of one graph: sections, IDs and references. */
import { type Graph, type GraphObject, type Indexed, type Link, stepsInto } from '../../binary/graph.js';
import { stringLength } from '../../binary/walk.js';
import type { Follow, PointerField, RunField } from '../../schema/fields.js';
import { pointerTag, readField } from '../../schema/integers.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { spellSteps } from '../../schema/syntax.js';
import { hex } from '../../support/words.js';
import { isIndexed } from '../format.js';
import { formatAddress, formatRow, formatScalar } from '../values/format.js';
import { ContentHasher } from './hashes.js';
import { Ids } from './ids.js';
import { type Sectioning, outlineOf } from './outline.js';

/** Names the graphs of one file, in order. */
export function graphNamer(schema: Schema): (graph: Graph) => GraphNames {
  const { pointedTo } = objectTypesOf(schema);
  const hasher = new ContentHasher(schema);
  let records = 0;
  return (graph) => {
    const outline = outlineOf(graph);
    const isFirst = records++ === 0;
    const ids = new Ids({
      graph,
      outline,
      contentHash: hasher.forGraph(graph),
      rootMayUseKey: (type, index) => (isFirst && index === 0) || !pointedTo.has(type),
    });
    return new GraphNames(graph, outline, ids);
  };
}

/** What follows a reference whose pointer has other bits than its address, as in `@k3f9qa | 0x1`. */
export function spellTag(field: PointerField, view: DataView, base: number): string {
  const tag = pointerTag(field, view, base);
  return tag === 0n ? '' : ` | ${hex(tag)}`;
}

export class GraphNames {
  /** The functions that `pointerValue` has named. */
  readonly symbols = new Map<string, bigint>();
  private sectionObjects: readonly GraphObject[] | undefined;

  constructor(
    readonly graph: Graph,
    private readonly outline: Sectioning,
    private readonly ids: Ids,
  ) {}

  /** The indexes of the objects that have sections, in the order of the text. */
  get sectionIndexes(): Int32Array {
    return this.outline.sections;
  }

  get sections(): readonly GraphObject[] {
    const { objects } = this.graph;
    return (this.sectionObjects ??= Array.from(this.outline.sections, (index) => objects[index]));
  }

  idOf({ index }: Indexed): string | undefined {
    return this.ids.of(index);
  }

  isInline({ index }: Indexed): boolean {
    return this.outline.inlineDepth[index] > 0;
  }

  /** The link of a pointer whose array is written in its place, on lines of its own. */
  blockAt(owner: Indexed, field: PointerField, base: number): Link | undefined {
    const { graph } = this;
    const link = field.follow !== undefined && isIndexed(field.follow.object) ? this.linkOf(owner, field, base) : -1;
    return link >= 0 && this.isInline({ index: graph.targetOf(link) }) ? graph.link(link) : undefined;
  }

  /** As in `@id.member[2]`, for a link to an object with a section. */
  reference(link: Link): string {
    return spellSteps(stepsInto(link), `@${this.idOf(link.target)}`);
  }

  /** The value of any pointer but a block. */
  pointerValue(owner: Indexed, field: PointerField, base: number): string {
    const { graph } = this;
    const link = this.linkOf(owner, field, base);
    if (link < 0) return this.functionName(field, base) ?? formatAddress(field, graph.heap.view, base);
    const [index, follow] = [graph.targetOf(link), graph.followOf(link)];
    if (this.isInline({ index })) return this.inlineValue(index, follow);
    const isWhole = graph.typeOf(index) === follow.object && graph.offsetOf(link) === follow.inset;
    const reference = isWhole ? `@${this.ids.of(index)}` : this.reference(graph.link(link));
    return field.mask === undefined ? reference : reference + spellTag(field, graph.heap.view, base);
  }

  private linkOf({ index }: Indexed, field: PointerField, base: number): number {
    return this.graph.findLink(index, base + field.offset - this.graph.atOf(index));
  }

  private inlineValue(index: number, follow: Follow): string {
    const { heap } = this.graph;
    const at = this.graph.atOf(index);
    const [field] = follow.plan.fields;
    if (field.kind === 'scalar') return `&${formatScalar(field, heap.view, at)}`;
    if (field.kind === 'pointer') return `&${this.pointerValue({ index }, field, at)}`;
    const run = field as RunField;
    return formatRow(run, heap, at, stringLength(heap, at, run.stride, Infinity));
  }

  /** A name stands for one address, so a second static function of the same name stays a number. */
  private functionName(field: PointerField, base: number): string | undefined {
    if (field.type.target !== 'function' || this.graph.functionName === undefined) return undefined;
    const address = readField(field, this.graph.heap.view, base);
    const name = address === 0n ? undefined : this.graph.functionName(address);
    if (name === undefined || !/^(?!null(ptr)?$)[a-z_$][\w$]*$/i.test(name)) return undefined;
    if (!this.symbols.has(name)) this.symbols.set(name, address);
    return this.symbols.get(name) === address ? name : undefined;
  }
}
