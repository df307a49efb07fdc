/** The code of the small mode: tables that stay in flash, and four functions on a struct that the caller owns. */
import { crc32 } from '../../binary/pack/crc32.js';
import { CRC_SIZE, FRAME_HEADER_SIZE, OBJECT_HEADER_SIZE, PACK_MAGIC } from '../../binary/pack/format.js';
import { describePortable, formatVersion } from '../../schema/describe.js';
import { braced, typeName } from '../c-text.js';
import { Definitions } from '../definitions.js';
import type { Code, CodeRequest } from '../generate.js';
import { followedIn, varies } from '../node-facts.js';
import type { Nodes } from '../nodes.js';
import { schemaMarks } from '../versions.js';
import { consoleTables } from './console.js';
import { LARGEST_PACK, rowNumber, tooMuchForSmall } from './limits.js';
import { Walk } from './walk.js';

interface Entry {
  readonly comment: string;
  readonly signature: string;
  readonly call: string;
}

/** The record's CRC, and the end mark. */
const TAIL_SIZE = CRC_SIZE + FRAME_HEADER_SIZE + CRC_SIZE;

function crcOf(bytes: Uint8Array): number {
  return crc32(new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** All of a pack that comes before the record's own bytes. It is the same for every record. */
function headOf({ schema, types: [{ plan }] }: Nodes): Buffer {
  const checked = (...parts: Uint8Array[]): Buffer => Buffer.concat([...parts, word(crcOf(Buffer.concat(parts)))]);
  const text = Buffer.from(`${describePortable(schema).join('\n')}\n`);
  return Buffer.concat([
    checked(PACK_MAGIC, word(formatVersion(schema, 'pack'))),
    checked(word(text.length)),
    checked(text),
    checked(word(OBJECT_HEADER_SIZE + plan.size)),
    word(0),
    word(plan.size),
  ]);
}

function packSize(nodes: Nodes): number {
  const size = headOf(nodes).length + nodes.types[0].plan.size + TAIL_SIZE;
  if (size <= LARGEST_PACK) return size;
  throw tooMuchForSmall(
    `${nodes.all[0].path}, whose pack has ${size} bytes where ${LARGEST_PACK} is the most`,
    'split the struct',
  );
}

/** As sd_is_version works them out. */
function marksOf(nodes: Nodes): string[] {
  const { words, enums } = schemaMarks(nodes);
  const crcs = [words.map((each) => `${each} `).join(''), ...enums].map((text) => crcOf(Buffer.from(text)));
  rowNumber(crcs.length, 'enums');
  return crcs.map((crc) => `UINT32_C(0x${crc.toString(16)})`);
}

function versionRow(nodes: Nodes, walk: Walk, hasOlder: boolean, definitions: Definitions): string {
  const { rows, numbers, floatTests } = walk.leaves;
  const [marks, [root]] = [marksOf(nodes), nodes.all];
  packSize(nodes);
  return braced([
    definitions.add('walk', (name) => walk.definition(name)),
    hasOlder ? 'structdump_load_changed_leaf' : 'structdump_load_leaf',
    definitions.rows('leaf', rows),
    definitions.rows('marks', marks, 'uint32_t'),
    floatTests.size === 0 ? 0 : `${[...floatTests].join(' || ')} ? structdump_convert_float : 0`,
    numbers.length === 0 ? '0, 0' : `structdump_renumber, ${definitions.bytes('numbers', numbers)}`,
    marks.length,
    nodes.types[0].plan.size,
    Number(varies(root) || followedIn(root) !== undefined),
  ]);
}

export function smallCode({ prefix, stem, nodes, older }: CodeRequest): Code {
  const definitions = new Definitions(stem, ' STRUCTDUMP_FLASH');
  const type = typeName(nodes.schema.roots[0].cName as string);
  const versions = [nodes, ...older];
  const walks = versions.map((each) => new Walk(type, each.all[0], nodes.all[0]));
  const rows = versions.map((each, index) => versionRow(each, walks[index], older.length > 0, definitions));
  // Only load needs the older ones.
  const [today, all] = [rows.slice(0, 1), rows].map((each) => definitions.rows('version', each));
  const head = definitions.bytes('head', headOf(nodes));
  const { paths, printers, assigners } = consoleTables(nodes.types[0].label, walks[0].leaves.all, definitions);
  // `name` gives each parameter its name. A prototype has none, so no macro of the user's can get in its way.
  const functions = (name: (word: string) => string): Entry[] => [
    {
      comment: 'Writes a pack of one record. Returns its length, or a negative status.',
      signature: `save(void *${name('buffer')}, size_t${name(' size')}, const ${type} *${name('record')})`,
      call: `save(${today}, ${head}, sizeof ${head} - 1, sd_buffer, sd_size, sd_record)`,
    },
    {
      comment: 'Reads the pack at the start of the buffer. Returns 0, or a negative status with the struct untouched.',
      signature: `load(const void *${name('buffer')}, size_t${name(' size')}, ${type} *${name('record')})`,
      call: `load(${all}, ${rows.length}, sd_buffer, sd_size, sd_record)`,
    },
    {
      comment: 'Gives the text of the record to a function, piece by piece, with the context.',
      signature: `print(void (*${name('put')})(void *, const char *, size_t), void *${name('context')}, const ${type} *${name('record')})`,
      call: `print(${today}, ${paths}, ${printers}, sd_put, sd_context, sd_record)`,
    },
    {
      comment: 'Carries out one line of that text. Returns 0, or a negative status with the struct untouched.',
      signature: `assign(${type} *${name('record')}, const char *${name('line')})`,
      call: `assign(${today}, ${paths}, ${assigners}, sd_record, sd_line)`,
    },
  ];
  return {
    runtime: 'structdump_small',
    declarations: [
      `/* The most that ${prefix}_save writes. */\n#define ${prefix.toUpperCase()}_PACK_SIZE ${packSize(nodes)}`,
      ...functions(() => '').map(({ comment, signature }) => `/* ${comment} */\nint ${prefix}_${signature};`),
    ].join('\n\n'),
    definitions: [
      `STRUCTDUMP_CHECK(sizeof(${type}) - 1 < UINT16_MAX);`,
      definitions.text(),
      ...functions((name) => name.replace(/\b/, 'sd_')).map(
        ({ signature, call }) => `int ${prefix}_${signature} {\n  return structdump_${call};\n}`,
      ),
    ].join('\n\n'),
  };
}
