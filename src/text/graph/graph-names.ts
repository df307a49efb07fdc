/** How the text speaks of the objects of one graph: sections, IDs and references. */
import { type Graph, type GraphObject, type Link, linkAt, stepsInto } from '../../binary/graph.js';
import { stringLength } from '../../binary/walk.js';
import type { PointerField, RunField } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { objectTypesOf } from '../../schema/object-types.js';
import type { Schema } from '../../schema/schema.js';
import { spellSteps } from '../../schema/syntax.js';
import { isIndexed } from '../format.js';
import { formatAddress, formatRow, formatScalar } from '../values/format.js';
import { ContentHasher } from './hashes.js';
import { Ids } from './ids.js';
import { type Outline, outlineOf } from './outline.js';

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

export class GraphNames {
  /** The functions that `pointerValue` has named. */
  readonly symbols = new Map<string, bigint>();

  constructor(
    readonly graph: Graph,
    private readonly outline: Outline,
    private readonly ids: Ids,
  ) {}

  /** The objects that have sections, in the order of the text. */
  get sections(): readonly GraphObject[] {
    return this.outline.sections;
  }

  idOf(section: GraphObject): string | undefined {
    return this.ids.of(section);
  }

  isInline({ index }: GraphObject): boolean {
    return this.outline.inlineDepth[index] > 0;
  }

  /** The link of a pointer whose array is written in its place, on lines of its own. */
  blockAt(owner: GraphObject, field: PointerField, base: number): Link | undefined {
    const link = linkAt(owner, base + field.offset - owner.at);
    return link !== undefined && this.isInline(link.target) && isIndexed(link.target.type) ? link : undefined;
  }

  /** As in `@id.member[2]`, for a link to an object with a section. */
  reference(link: Link): string {
    return spellSteps(stepsInto(link), `@${this.idOf(link.target)}`);
  }

  /** The value of any pointer but a block. */
  pointerValue(owner: GraphObject, field: PointerField, base: number): string {
    const link = linkAt(owner, base + field.offset - owner.at);
    if (link === undefined) return this.functionName(field, base) ?? formatAddress(field, this.graph.heap.view, base);
    return this.isInline(link.target) ? this.inlineValue(link) : this.reference(link);
  }

  private inlineValue({ target, follow }: Link): string {
    const { heap } = this.graph;
    const [field] = follow.plan.fields;
    if (field.kind === 'scalar') return `&${formatScalar(field, heap.view, target.at)}`;
    if (field.kind === 'pointer') return `&${this.pointerValue(target, field, target.at)}`;
    const run = field as RunField;
    return formatRow(run, heap, target.at, stringLength(heap, target.at, run.stride, Infinity));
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
