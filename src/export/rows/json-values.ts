/** Writes shapes as JSON. */
import { shownArm } from '../../binary/walk.js';
import type { Plan, PointerField, RunField } from '../../schema/fields.js';
import type { TextOutput } from '../../text/write/text-output.js';
import { countOf, type Entry, type RepeatShape, type Shape, shapeOf } from '../shape.js';
import { type Dialect, LeafWriter, type Put } from './leaves.js';
import type { RowSource } from './row-source.js';
import { toJson } from './strings.js';

const JSON_DIALECT: Dialect = { quote: '"', spacesBytes: false, text: toJson, flags: toJson };

export class JsonValues {
  private readonly leaves: LeafWriter;
  private readonly pointees = new Map<Plan, Put>();
  /** Whether the object that is being written has no key yet. */
  private isEmpty = true;

  /** `sigil` starts a reference. */
  constructor(
    out: TextOutput,
    private readonly row: RowSource,
    private readonly sigil: string,
  ) {
    this.leaves = new LeafWriter(out, row, JSON_DIALECT);
  }

  value(shape: Shape): Put {
    if (shape.kind === 'scalar') return this.leaves.scalar(shape);
    if (shape.kind === 'pointer') return this.pointer(shape);
    if (shape.kind === 'object') return this.object(shape.entries);
    return shape.kind === 'run' && shape.form !== 'list' ? this.leaves.run(shape) : this.array(shape);
  }

  /** `opening` gives keys and values to go before the members. */
  object(entries: readonly Entry[], opening?: () => string): Put {
    const { leaves } = this;
    const members = this.entries(entries);
    return (base, rest) => {
      leaves.write(opening === undefined ? '{' : `{${opening()}`);
      this.isEmpty = opening === undefined;
      members(base, rest);
      leaves.write('}');
    };
  }

  private entries(entries: readonly Entry[]): Put {
    const puts = entries.map((entry): Put => {
      if ('union' in entry) {
        const arms = entry.arms.map((arm) => this.entries(arm));
        return (base) => arms[shownArm(entry.union, this.row.source.view, base)](base, 0);
      }
      const [first, later] = ['', ','].map((comma) => [comma, toJson(entry.name), ':'].join(''));
      const put = this.value(entry.shape);
      return (base, rest) => {
        this.leaves.write(this.isEmpty ? first : later);
        put(base, rest);
        this.isEmpty = false;
      };
    });
    return (base, rest) => {
      for (const put of puts) put(base, rest);
    };
  }

  private array(array: RunField | RepeatShape): Put {
    const { leaves } = this;
    const { offset, stride } = array;
    const put = this.value(array.element);
    return (base, rest) => {
      leaves.write('[');
      for (let i = 0, count = countOf(array, rest); i < count; i++) {
        if (i > 0) leaves.write(',');
        put(base + offset + i * stride, 0);
      }
      leaves.write(']');
    };
  }

  private pointer(field: PointerField): Put {
    const { leaves, row } = this;
    return (base) => {
      const pointed = row.pointed(field, base);
      if (pointed.kind === 'null') leaves.write('null');
      else if (pointed.kind === 'value') row.visit(pointed, this.pointee(pointed.plan));
      else if (pointed.kind === 'lost') leaves.write(toJson({ '@address': pointed.text }));
      else leaves.write(toJson(pointed.kind === 'reference' ? this.sigil + pointed.text : pointed.text));
    };
  }

  private pointee(plan: Plan): Put {
    let put = this.pointees.get(plan);
    if (put === undefined) {
      const shape = shapeOf(plan);
      // As an array of one, a pointer to null differs from null.
      const single = { kind: 'repeat', path: '', offset: 0, stride: 0, length: 1, element: shape } as const;
      this.pointees.set(plan, (put = this.value(shape.kind === 'pointer' ? single : shape)));
    }
    return put;
  }
}
