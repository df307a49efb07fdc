/** The C runtime, whose parts are joined so that a program has two files to add. */
import api from './runtime/api.c?raw';
import baseIo from './runtime/base/io.c?raw';
import baseJob from './runtime/base/job.c?raw';
import baseMap from './runtime/base/map.c?raw';
import baseMemory from './runtime/base/memory.c?raw';
import baseSpan from './runtime/base/span.c?raw';
import checks from './runtime/checks.h?raw';
import graphBlocks from './runtime/graph/blocks.c?raw';
import graphCopy from './runtime/graph/copy.c?raw';
import graphDecode from './runtime/graph/decode.c?raw';
import graphDiscover from './runtime/graph/discover.c?raw';
import graphEncode from './runtime/graph/encode.c?raw';
import graphFrame from './runtime/graph/frame.c?raw';
import graphHints from './runtime/graph/hints.c?raw';
import graphMerge from './runtime/graph/merge.c?raw';
import graphSubobjects from './runtime/graph/subobjects.c?raw';
import graphWalk from './runtime/graph/walk.c?raw';
import packPack from './runtime/pack/pack.c?raw';
import packSchema from './runtime/pack/schema.c?raw';
import tables from './runtime/tables.h?raw';
import textAssign from './runtime/text/assign.c?raw';
import textDrafts from './runtime/text/drafts.c?raw';
import textIds from './runtime/text/ids.c?raw';
import textLines from './runtime/text/lines.c?raw';
import textPutValues from './runtime/text/put-values.c?raw';
import textReader from './runtime/text/reader.c?raw';
import textReferences from './runtime/text/references.c?raw';
import textScan from './runtime/text/scan.c?raw';
import textTakeValues from './runtime/text/take-values.c?raw';
import textUnicode from './runtime/text/unicode.c?raw';
import textWriter from './runtime/text/writer.c?raw';
import valuesBignum from './runtime/values/bignum.c?raw';
import valuesDecimal from './runtime/values/decimal.c?raw';
import valuesFloats from './runtime/values/floats.c?raw';
import valuesIntegers from './runtime/values/integers.c?raw';
import valuesWide from './runtime/values/wide.c?raw';
import source from './runtime/structdump.c?raw';
import header from './runtime/structdump.h?raw';

const PARTS = new Map([
  ['api.c', api],
  ['base/io.c', baseIo],
  ['base/job.c', baseJob],
  ['base/map.c', baseMap],
  ['base/memory.c', baseMemory],
  ['base/span.c', baseSpan],
  ['checks.h', checks],
  ['graph/blocks.c', graphBlocks],
  ['graph/copy.c', graphCopy],
  ['graph/decode.c', graphDecode],
  ['graph/discover.c', graphDiscover],
  ['graph/encode.c', graphEncode],
  ['graph/frame.c', graphFrame],
  ['graph/hints.c', graphHints],
  ['graph/merge.c', graphMerge],
  ['graph/subobjects.c', graphSubobjects],
  ['graph/walk.c', graphWalk],
  ['pack/pack.c', packPack],
  ['pack/schema.c', packSchema],
  ['tables.h', tables],
  ['text/assign.c', textAssign],
  ['text/drafts.c', textDrafts],
  ['text/ids.c', textIds],
  ['text/lines.c', textLines],
  ['text/put-values.c', textPutValues],
  ['text/reader.c', textReader],
  ['text/references.c', textReferences],
  ['text/scan.c', textScan],
  ['text/take-values.c', textTakeValues],
  ['text/unicode.c', textUnicode],
  ['text/writer.c', textWriter],
  ['values/bignum.c', valuesBignum],
  ['values/decimal.c', valuesDecimal],
  ['values/floats.c', valuesFloats],
  ['values/integers.c', valuesIntegers],
  ['values/wide.c', valuesWide],
]);

export const TABLES_VERSION = Number(/#define STRUCTDUMP_TABLES_VERSION (\d+)/.exec(header)?.[1]);

function joined(text: string): string {
  return text
    .replace(/^#include "(.+)"$/gm, (line, part: string) => PARTS.get(part) ?? line)
    .replace(/\n{3,}/g, '\n\n');
}

export function runtimeFiles(): [name: string, text: string][] {
  return [
    ['structdump.h', joined(header)],
    ['structdump.c', joined(source)],
  ];
}
