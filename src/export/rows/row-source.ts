/** Turns records and graphs into rows: a line of JSON or of CSV each. */
import { type Graph, type GraphObject, linkAt } from '../../binary/graph.js';
import { comesAsGraphs, type Contents, type RecordSink } from '../../binary/record-sink.js';
import type { Bytes } from '../../binary/walk.js';
import type { ObjectType, Plan, PointerField } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { type GraphNames, graphNamer } from '../../text/graph/graph-names.js';
import { formatAddress } from '../../text/values/format.js';
import type { TextOutput } from '../../text/write/text-output.js';
import { isPlainValue, pointeeOf } from '../pointees.js';
import { restOf } from '../shape.js';

export type Pointed =
  | { readonly kind: 'null' }
  /** An address or a function's name. It is `lost` where a string or a number would have stood in its place. */
  | { readonly kind: 'address' | 'lost'; readonly text: string }
  /** As in `id.member[2]`. */
  | { readonly kind: 'reference'; readonly text: string }
  | Pointee;

export interface Pointee {
  readonly kind: 'value';
  readonly target: GraphObject;
  readonly plan: Plan;
  readonly at: number;
  readonly rest: number;
}

/** The row that is being written. One serves all the packs of an input. */
export class RowSource {
  source: Bytes = new ByteBuffer(0);
  /** Counts from 0. An ID means something only within its graph. */
  graphNumber = -1;
  id: string | undefined;
  private names: GraphNames | undefined;
  private owner: GraphObject | undefined;

  sink(contents: Contents, out: TextOutput, write: (type: ObjectType, at: number, rest: number) => void): RecordSink {
    const name = graphNamer(contents.schema);
    return {
      records: (type, source, at, size, count) => {
        this.source = source;
        this.names = undefined;
        const rest = restOf(type.plan, size);
        for (let i = 0; i < count; i++) write(type, at + i * size, rest);
      },
      graph: (graph: Graph) => {
        const names = (this.names = name(graph));
        this.source = graph.heap;
        this.graphNumber++;
        for (const section of names.sections) {
          if (isPlainValue(section.type)) continue;
          this.owner = section;
          this.id = names.idOf(section);
          write(section.type, section.at, restOf(section.type.plan, section.size));
        }
      },
      outside: () => undefined,
      flush: () => out.flush(),
      end: () => out.flush(),
    };
  }

  /** Strings and numbers stand in the place of every pointer to them, so that sharing does not change a member's type. */
  pointed(field: PointerField, base: number): Pointed {
    const { names, owner, source } = this;
    const link = names && owner && linkAt(owner, base + field.offset - owner.at);
    if (names === undefined || link === undefined) {
      const text = names && owner ? names.pointerValue(owner, field, base) : formatAddress(field, source.view, base);
      if (text === 'null') return { kind: 'null' };
      return { kind: names && field.follow && isPlainValue(field.follow.object) ? 'lost' : 'address', text };
    }
    const { follow, target } = link;
    if (!isPlainValue(follow.object) && !names.isInline(target))
      return { kind: 'reference', text: names.reference(link).slice(1) };
    return { kind: 'value', target, plan: follow.plan, ...pointeeOf(link, source, base) };
  }

  /** Writes a pointee, whose pointers are its own. */
  visit({ target, at, rest }: Pointee, put: (at: number, rest: number) => void): void {
    const { owner } = this;
    this.owner = target;
    put(at, rest);
    this.owner = owner;
  }
}

/** The types that a row can have. */
export function rowTypesOf(contents: Contents): ObjectType[] {
  const types = objectTypesOf(contents.schema);
  const roots = contents.schema.sequence.map(({ type }) => types.root(type));
  const others = comesAsGraphs(contents) ? [...types.pointedTo].filter((type) => !isPlainValue(type)) : [];
  return [...new Set([...roots, ...others])];
}
