/** JSON Lines: an object for each record, and for each struct that a pointer leads to. */
import { comesAsGraphs, type OpenSink } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { sectionPrefix } from '../../text/format.js';
import { TextOutput } from '../../text/write/text-output.js';
import { shapeOf } from '../shape.js';
import { JsonValues } from './json-values.js';
import type { Put } from './leaves.js';
import { RowSource, rowTypesOf } from './row-source.js';
import { toJson } from './strings.js';

export function jsonSink(output: ByteSink): OpenSink {
  const out = new TextOutput(output);
  const row = new RowSource();
  const labels = new Set<string>();
  return (contents) => {
    const values = new JsonValues(out, row, '@');
    const isGraph = comesAsGraphs(contents);
    for (const { label } of rowTypesOf(contents)) labels.add(label);

    function compile(type: ObjectType): Put {
      const shape = shapeOf(type.plan);
      const entries = shape.kind === 'object' ? shape.entries : [{ name: sectionPrefix(type), shape }];
      const label = `"@type":${toJson(type.label)}`;
      if (!isGraph) return values.object(entries, labels.size > 1 ? () => label : undefined);
      const id = (): string => toJson(row.id === undefined ? null : `@${row.id}`);
      return values.object(entries, () => `${label},"@graph":${row.graphNumber},"@id":${id()}`);
    }

    const puts = new Map<ObjectType, Put>();
    return row.sink(contents, out, (type, at, rest) => {
      let put = puts.get(type);
      if (put === undefined) puts.set(type, (put = compile(type)));
      put(at, rest);
      out.line('');
    });
  };
}
