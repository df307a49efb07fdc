/** Finds the types whose layout is wanted, in a schema or in the preamble of a dump. */
import type { Contents } from '../binary/record-sink.js';
import { type SurveyedType, surveyType } from '../export/layout/survey.js';
import { namesInSequence, parseSequence } from '../schema/sequence.js';
import { parseText } from '../schema/syntax.js';
import type { Type } from '../schema/types.js';
import { StructdumpError, withPlace } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import { Preamble } from '../text/read/preamble.js';
import type { LoadedSchema } from './load-schema.js';

/** Those that `--type` names, else the variable `root`, else every outermost struct. Hints change no layout. */
export function layoutsOf(loaded: LoadedSchema, root?: string): SurveyedType[] {
  const { types, program, options } = loaded;
  if (root !== undefined && program !== undefined) return [surveyType(root, program.variable(root).type, types.target)];
  const names = options.type === undefined ? types.outermost() : namesInSequence(parseSequence(options.type));
  // Resolving the schema says what is wrong with a name, or that there is none.
  if (names.length === 0 || options.type !== undefined) void loaded.schema;
  return [...new Set(names)].map((name) => surveyType(name, types.find(name) as Type, types.target));
}

export function noOffsetsError(): StructdumpError {
  return new StructdumpError('no-schema', 'a pack has no offsets or padding, so it has no layout to show', {
    help: 'to-text prints its types first; for their layout in C, give the header, as in --schema types.h',
  });
}

function readPreamble(text: string): Contents {
  let preamble: Preamble | undefined;
  for (const [index, excerpt] of text.split(/\r\n?|\n/).entries()) {
    const place = { line: index + 1, excerpt };
    if (/^\s*[[~]/.test(excerpt)) break;
    try {
      const line = parseText('Line', excerpt);
      if (line.kind === 'version' && preamble === undefined) preamble = new Preamble(line.version);
      else if (line.kind !== 'blank' && !preamble?.add(line, place)) break;
    } catch (error) {
      throw withPlace(error, place);
    }
  }
  if (preamble === undefined) throw new StructdumpError('preamble', 'this text does not start with %structdump');
  return preamble.contents();
}

/** `text` is the start of a dump. */
export function layoutsOfDump(text: string, typeName: string | undefined): SurveyedType[] {
  const { kind, schema } = readPreamble(text);
  if (kind === 'pack') throw noOffsetsError();
  const named = (typeName === undefined ? undefined : namesInSequence(parseSequence(typeName)))?.map((name) => {
    const found = schema.records.find((record) => [record.name, `${record.kind} ${record.name}`].includes(name));
    if (found !== undefined) return found;
    const help = suggest(
      name,
      schema.records.map((record) => record.name),
    );
    throw new StructdumpError('unknown-type', `the dump has no type ${name}`, { help });
  });
  const records = new Set(named ?? schema.roots);
  return [...records].map((record) => surveyType(record.name, record, schema.target));
}
