// Builds programs/small-driver.c with the code of --small, for this machine or a simulated one, and runs steps through it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { valuesOf } from '../helpers/convert.js';
import { unpack } from '../helpers/packs.js';
import { runTool } from '../helpers/tools.js';
import { generateInto, here, SANITIZE, STATUSES, STRICT, typeList } from './harness.js';

export const DROP_UNUSED = ['-Os', '-ffunction-sections', '-fdata-sections', '-Wl,--gc-sections'];

export const HOST = { name: 'this machine, sanitized', compiler: 'gcc', flags: ['-O1', ...SANITIZE] };
export const AVR = {
  name: 'an ATmega under simavr',
  compiler: 'avr-gcc',
  runner: 'simavr',
  flags: ['-mmcu=atmega1284p', ...DROP_UNUSED],
  args: ['-m', 'atmega1284p', '-f', '16000000'],
};
export const CORTEX_M0 = {
  name: 'a Cortex-M0 under QEMU',
  compiler: 'arm-none-eabi-gcc',
  runner: 'qemu-system-arm',
  flags: [
    '-mcpu=cortex-m0',
    '-mthumb',
    '-ffreestanding',
    '-nostdlib',
    '-T',
    here('programs/microbit.ld'),
    ...DROP_UNUSED,
  ],
  args: [
    '-M',
    'microbit',
    '-display',
    'none',
    '-monitor',
    'none',
    '-serial',
    'none',
    '-nic',
    'none',
    '-semihosting',
    '-kernel',
  ],
};

/** A step is `[action, input]`. It works on the type's one record, which keeps its value from step to step. */
const ACTIONS = ['set', 'load', 'assign', 'save', 'print', 'get'];

function encodeSteps(index, steps) {
  return Buffer.concat(
    steps.flatMap(([action, input = '']) => {
      const bytes = Buffer.from(input);
      return [Buffer.of(index, ACTIONS.indexOf(action), bytes.length & 255, bytes.length >> 8), bytes];
    }),
  );
}

/** Each result is in hex: the output, then the status and the stack that the call took. */
function decodeResults(text) {
  const results = text.split(';').slice(0, -1);
  return results.map((hex) => {
    const bytes = Buffer.from(hex, 'hex');
    const status = bytes.readInt16LE(bytes.length - 4);
    return {
      status: STATUSES[Math.max(0, -status)],
      output: bytes.subarray(0, -4),
      stack: bytes.readUInt16LE(bytes.length - 2),
    };
  });
}

/** Returns a function from a type and its steps to their results. A failed call that changes the record stops the driver. */
export function useSmallDriver({ compiler, runner, flags, args }, types) {
  let cwd, sources;
  const build = () =>
    runTool(
      compiler,
      [...STRICT, ...flags, '-I.', here('programs/small-driver.c'), ...sources, '-lgcc', '-o', 'driver'],
      { cwd },
    );
  beforeAll(() => {
    cwd = mkdtempSync(join(tmpdir(), 'structdump-'));
    const files = generateInto(cwd, types, undefined, true);
    writeFileSync(join(cwd, 'types.h'), typeList(types));
    runTool(
      compiler,
      [...STRICT, '-std=c11', '-pedantic', ...flags.filter((flag) => !flag.startsWith('-Wl')), '-c', ...files],
      { cwd },
    );
    sources = files.map((file) => file.replace(/c$/, 'o'));
    if (runner === undefined) build();
  });
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  const simulate = (input) => {
    writeFileSync(join(cwd, 'steps.h'), input.join(',\n'));
    build();
    const { stdout, stderr } = spawnSync(runner, [...args, 'driver'], { cwd, timeout: 100_000 });
    // simavr colours each piece of what the UART sends, and ends it with a point.
    return /<([^]*)>/.exec(`${stdout}${stderr}`.replace(/\p{Cc}\[\d+m|[.\s]/gu, ''))?.[1] ?? `${stderr}`;
  };
  return (type, steps) => {
    const input = encodeSteps(types.indexOf(type), steps);
    const text = runner === undefined ? `${runTool('./driver', [], { cwd, input })}`.slice(1) : simulate(input);
    const results = decodeResults(text);
    if (results.length !== steps.length)
      throw new Error(`the driver stopped after ${results.length} steps: ${text.slice(-200)}`);
    return results;
  };
}

export const valuesOfPack = (pack) => valuesOf(pack, undefined, { warnings: [] });

/** The text of each pack. They are read as one, since it is the schema that takes the time. */
export function valuesOfPacks(packs) {
  const [[schema, , end], repack] = unpack(packs[0]);
  return valuesOfPack(repack([schema, ...packs.map((pack) => unpack(pack)[0][1]), end])).split(/(?<=\n\n)/);
}

/** A pack for each record of one. */
export function splitPack(pack) {
  const [[schema, ...records], repack] = unpack(pack);
  return records.slice(0, -1).map((record) => repack([schema, record, records.at(-1)]));
}
