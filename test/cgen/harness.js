// Generates code for several types, links it all into one driver, and runs conversions through that.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { generateC } from '../../src/cgen/generate.js';
import { LoadedSchema } from '../../src/convert/load-schema.js';
import { PackWriter } from '../../src/binary/pack/writer.js';
import { readBinary } from '../../src/convert/read-binary.js';
import { collect } from '../../src/support/byte-buffer.js';
import { BASE } from '../helpers/graphs.js';
import { lacks, LIVE, runTool } from '../helpers/tools.js';

export const STRICT = ['-std=c99', '-Wall', '-Wextra', '-Werror'];
export const SANITIZE = ['-g', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const HOST = process.arch === 'arm64' ? 'aarch64-linux' : 'x86_64-linux';
export const SANITIZED = { name: 'gcc, sanitized', compiler: 'gcc', flags: SANITIZE, target: HOST };
const OTHERS = [
  { name: 'clang, sanitized', compiler: 'clang', flags: ['-O1', ...SANITIZE], target: HOST },
  { name: 'gcc -O2, short enums', compiler: 'gcc', flags: ['-O2', '-fshort-enums'], target: HOST, shortEnums: true },
  {
    name: 'i386',
    compiler: 'i686-linux-gnu-gcc',
    flags: ['-O2', '-static'],
    target: 'i386-linux',
    runner: 'qemu-i386',
  },
  {
    name: 'PowerPC',
    compiler: 'powerpc-linux-gnu-gcc',
    flags: ['-Os', '-static'],
    target: 'powerpc-linux',
    runner: 'qemu-ppc',
  },
];
export const TOOLCHAINS = LIVE ? [SANITIZED, ...OTHERS] : [SANITIZED];

export const isMissing = ({ compiler, runner }) =>
  process.platform !== 'linux' || lacks(compiler, ...(runner ? [runner] : []));

export const STATUSES = [
  ...readFileSync(here('../../src/cgen/runtime/shared/common.h'), 'utf8').matchAll(/STRUCTDUMP_(?:E_)?(\w+) = \d/g),
].map(([, name]) => name);
const FORMS = ['pack', 'text', 'memory'];

/** A type is `{ source, type, hints }`, with the text of its header. `reads` may list older ones. */
export function schemaFor({ source, type, hints }, { target, shortEnums } = SANITIZED) {
  return new LoadedSchema({ file: 'test.h', source, type, hints, target, shortEnums });
}

export function fixture(name, type = name, hints = []) {
  return { name: type, source: readFileSync(here(`fixtures/${name}.h`), 'utf8'), header: `${name}.h`, type, hints };
}

/** Writes the headers and the generated code into a folder, and returns the names of the C files. */
export function generateInto(folder, types, options, isSmall = false) {
  const files = new Map();
  for (const each of types) {
    const { name, source, header = `${name}.h` } = each;
    files.set(header, source);
    const reads = (each.reads ?? []).map((old) => ({ file: 'old.h', schema: schemaFor(old, options).schema }));
    const generated = generateC(schemaFor(each, options).schema, {
      include: header,
      prefix: name,
      isSmall,
      reads,
      warn: () => {},
    });
    for (const [file, text] of generated) files.set(file, text);
  }
  for (const [file, text] of files) writeFileSync(join(folder, file), text);
  return [...files.keys()].filter((file) => file.endsWith('.c'));
}

/** The text of types.h, which the drivers include. */
export function typeList(types, options) {
  const list = types.map(
    (each) => `X(${each.name}, ${schemaFor(each, options).schema.roots[0].cName}, ${each.name.toUpperCase()})`,
  );
  return `${types.map(({ name }) => `#include "${name}_dump.h"\n`).join('')}#define TYPES(X) ${list.join(' ')}\n`;
}

function encodeCase({ type, input, from, to, chunk = 0, failing = 0, limit = 0 }, types) {
  const bytes = Buffer.from(input);
  const words = [types.indexOf(type), FORMS.indexOf(from), FORMS.indexOf(to), chunk, failing, limit, bytes.length];
  return [Buffer.from(Uint32Array.from(words).buffer), bytes];
}

function decodeResults(bytes) {
  const results = [];
  for (let at = 0; at < bytes.length;) {
    const [status, messageLength, length] = [0, 4, 8].map((offset) => bytes.readUInt32LE(at + offset));
    const start = at + 12 + messageLength;
    results.push({
      status: STATUSES[status],
      message: `${bytes.subarray(at + 12, start)}`,
      output: bytes.subarray(start, start + length),
    });
    at = start + length;
  }
  return results;
}

/**
 * Builds a driver before the tests of the current suite. The code is generated for `generatedFor`, whatever compiles it.
 * Returns a function from cases to results; programs/driver.c says what a case can ask. A leak aborts the driver.
 */
export function useDriver(toolchain, types, { generatedFor = SANITIZED, flags = [] } = {}) {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'structdump-'));
    const sources = generateInto(folder, types, generatedFor);
    writeFileSync(join(folder, 'types.h'), typeList(types, generatedFor));
    const allocator = ['-DSTRUCTDUMP_MALLOC=test_malloc', '-DSTRUCTDUMP_FREE=test_free'];
    const inputs = [here('programs/driver.c'), ...sources, '-I.', '-o', 'driver'];
    runTool(toolchain.compiler, [...STRICT, ...toolchain.flags, ...flags, ...allocator, ...inputs], { cwd: folder });
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (cases, env = { LC_ALL: 'C' }) => {
    const input = Buffer.concat(cases.flatMap((each) => encodeCase(each, types)));
    const [program, ...args] = [toolchain.runner ?? [], join(folder, 'driver')].flat();
    const results = decodeResults(runTool(program, args, { input, env: { ...process.env, ...env } }));
    if (results.length !== cases.length) throw new Error('the driver stopped early');
    return results;
  };
}

/** The pack that the command makes of a binary. */
export function packOf(bytes, schema, location = {}) {
  const warn = () => {};
  return collect((output) =>
    readBinary(
      bytes,
      { ...location, schema: () => schema, warn },
      (contents) => new PackWriter(contents.schema, output, warn),
    ),
  );
}

/** The same, of the memory in which the driver has built a graph. */
export function packOfMemory(output, schema) {
  return packOf(output.subarray(4), schema, { base: BASE, root: BASE + output.readUInt32LE(0) });
}

/** The output of a case that must succeed. */
export function outputOf({ status, message, output }) {
  if (status !== 'OK') throw new Error(`${status}: ${message}`);
  return output;
}
