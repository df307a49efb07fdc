import { expect, it } from 'vitest';
import { LoadedSchema } from '../../src/convert/load-schema.js';
import { bufferSource } from '../../src/support/byte-source.js';
import { StructdumpError } from '../../src/support/errors.js';
import { seededRandom } from '../c/random-structs.js';
import { toText } from '../helpers/convert.js';
import { LIVE } from '../helpers/tools.js';
import { coreOf, elfOf, fixture, FIXTURE_TARGETS, imageOf, programOf } from './samples.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? (LIVE ? 2000 : 150));
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const EDGES = [0, 1, 2, 4, 8, 0x10, 0x7f, 0x80, 0xfe, 0xff];

/** Picks a part first, so that small tables get as many changes as large sections. */
function mutated(original, parts, random) {
  const below = (limit) => Math.floor(random() * limit);
  const bytes = Buffer.from(original);
  const { offset, size } = parts[below(parts.length)];
  for (let count = 1 + below(4); count > 0; count--) {
    const at = offset + below(size);
    const end = Math.min(bytes.length, at + (1 << below(4)));
    const edits = [
      () => (bytes[at] ^= 1 << below(8)),
      () => (bytes[at] = below(256)),
      () => (bytes[at] += below(17) - 8),
      () => bytes.fill(EDGES[below(EDGES.length)], at, end),
      () => bytes.copy(bytes, offset + below(size), at, end),
    ];
    edits[below(edits.length)]();
  }
  return below(50) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
}

function partsOf(bytes) {
  const { sections } = elfOf(bytes);
  const tables = sections.filter(
    ({ name, size }) => size > 0 && /debug_(info|types|abbrev|addr|str_off)|rel|sym|note/.test(name),
  );
  const whole = { offset: 0, size: bytes.length };
  return [
    { offset: 0, size: 256 },
    whole,
    whole,
    whole,
    ...tables,
    ...tables.filter(({ name }) => /^.debug/.test(name)),
  ];
}

/** Undefined after our own error. */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof StructdumpError) return undefined;
    throw error;
  }
}

function checkTypes(root) {
  const types = new Set([root]);
  for (const type of types) {
    if (typeof type === 'string') continue;
    if (!Number.isSafeInteger(type.size) || type.size < 0) throw new Error(`a type of ${type.size} bytes`);
    for (const inner of [type.element, type.target]) if (inner !== undefined) types.add(inner);
    for (const { name, offset, bits, type: inner } of type.members ?? []) {
      const end = offset + (bits ? (bits.start + bits.width) / 8 : inner.size);
      if (!(offset >= 0 && end <= type.size)) throw new Error(`${name} lies outside its record`);
      types.add(inner);
    }
    if (types.size > 10_000) throw new Error('types without end');
  }
}

function checkMemory({ segments, functionName }) {
  for (const { size, read } of segments) {
    const length = Math.min(size, 4096);
    for (const offset of [0, size - length])
      if (read(offset, length).length !== length) throw new Error('a short read');
  }
  functionName?.(1n);
}

/** Returns whether it got as far as the values. */
function exercise(programBytes, inputBytes) {
  const program = attempt(() => programOf(programBytes, []));
  for (const name of program?.types.names() ?? []) attempt(() => checkTypes(program.types.find(name) ?? 'void'));
  attempt(() => program?.types.constant('BUSY'));
  const variables = ['g_config', 'spare', 'g_ticks', 'app::Named::count'].flatMap(
    (name) => attempt(() => program?.variable(name)) ?? [],
  );
  const located = attempt(() => {
    const image = imageOf(inputBytes, program, []);
    checkMemory(image.memory);
    return variables.map(image.locate);
  });
  const dump = attempt(() => {
    const schema = new LoadedSchema({ file: 'app' }, bufferSource('app', programBytes));
    return toText(inputBytes, schema, { root: 'g_config', warnings: [] });
  });
  return located?.length > 0 && dump !== undefined;
}

const executable = fixture('x86_64.elf');
const core = coreOf(executable);
const TRIALS = [
  ...Object.keys(FIXTURE_TARGETS).map((name) => [name, fixture(name), (bytes) => exercise(bytes, bytes)]),
  ['a core', core, (bytes) => exercise(executable, bytes)],
  ["a core's program", executable, (bytes) => exercise(bytes, core)],
];

it.each(TRIALS)('gives a result or our own error for mutations of %s', { timeout: 0 }, (_, original, trial) => {
  const parts = partsOf(original);
  let results = 0;
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    try {
      if (trial(mutated(original, parts, seededRandom(seed)))) results++;
    } catch (cause) {
      throw new Error(`FUZZ_SEED=${seed} FUZZ_RUNS=1: ${cause.message}`, { cause });
    }
  }
  if (RUNS >= 100) expect([results > 0, results < RUNS]).toEqual([true, true]);
});
