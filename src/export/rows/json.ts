/** JSON Lines: an object for each record, and for each struct that a pointer leads to. */
import { comesAsGraphs } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import { TextOutput } from '../../text/write/text-output.js';
import { type Only, pickEntries } from '../select/only.js';
import { sectionShapeOf } from '../shape.js';
import { rowTypesOf, type View } from '../view.js';
import { JsonValues } from './json-values.js';
import { type Piece, valuePiece } from './pieces.js';
import { type Put, RowSource } from './row-source.js';
import { toJson } from './strings.js';

export function jsonView(output: ByteSink): View {
  const out = new TextOutput(output);
  const row = new RowSource();
  const values = new JsonValues(out, row, '@');
  const labels = new Set<string>();
  const puts = new Map<ObjectType, Put>();
  let only: Only;
  let isGraph = false;

  /** The keys that go before the members. */
  function openingOf(type: ObjectType): Piece[] {
    const label = `"@type":${toJson(type.label)}`;
    if (!isGraph) return labels.size > 1 ? [label] : [];
    const id = (): string => toJson(row.id === undefined ? null : `@${row.id}`);
    return [label, valuePiece(() => values.leaves.write(`,"@graph":${row.graphNumber},"@id":${id()}`))];
  }

  function writerFor(type: ObjectType): Put {
    const entries = pickEntries(sectionShapeOf(type).entries, only(type));
    const put = values.writer([...values.object(entries, openingOf(type)), '\n']);
    puts.set(type, put);
    return put;
  }

  return {
    ...row.view(out, (type) => puts.get(type) ?? writerFor(type)),
    begin(contents, given) {
      [only, isGraph] = [given, comesAsGraphs(contents)];
      for (const { label } of rowTypesOf(contents)) labels.add(label);
      puts.clear();
    },
  };
}
