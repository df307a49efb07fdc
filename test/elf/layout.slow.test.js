import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { compile, COMPILERS } from '../c/compilers.js';
import { randomStructs } from '../c/random-structs.js';
import { lacks, LIVE, scratch } from '../helpers/tools.js';
import { built, imageIn, plain, programIn, run, someOf } from './helpers.js';
import { peek } from './peek.js';

const COUNT = LIVE ? 1500 : 30;
const ELF_TARGETS = Object.entries(COMPILERS).filter(([, { format }]) => format === 'elf');

/** Before version 15, clang describes a bit-field that is as wide as its type as an ordinary member. */
const hidesWholeFields = (command) => command === 'clang' && parseInt(run('.', 'clang -dumpversion')) < 15;
const isWhole = ({ bits, type }) => bits?.width === 8 * type.size;

function membersWithin(type) {
  if (type.kind === 'array') return membersWithin(type.element);
  return (type.members ?? []).flatMap((member) => [member, ...membersWithin(member.type)]);
}

describe.each(ELF_TARGETS)('random structs for %s', (target, { command }) => {
  // gcc describes bit-fields in the old way in DWARF 4, and in the new way in DWARF 5.
  it.skipIf(lacks(command)).each(LIVE ? [4, 5] : [4 + (target.length % 2)])(
    'have the same schema in DWARF %i as in the header',
    (version) => {
      const { header, cases } = randomStructs({ target, seed: version, count: COUNT });
      const folder = scratch({ 'all.c': header + cases.map(({ name, cName }) => `${cName} v_${name};\n`).join('') });
      compile(target, folder, 'all.c', [`-gdwarf-${version}`]);
      const fromHeader = readHeader({ file: 'all.h', text: header, target });
      const program = programIn(folder, 'all.c.o');
      const hides = hidesWholeFields(command);
      expect(program.types.target).toEqual(fromHeader.target);
      for (const { name, cName, declaration } of cases) {
        const expected = plain(fromHeader.find(cName));
        const hidden = hides ? membersWithin(expected).filter(isWhole) : [];
        if (hidden.some(({ bits }) => bits.start !== 0)) continue;
        for (const member of hidden) member.bits = undefined;
        expect.soft(plain(program.types.find(cName)), declaration).toEqual(expected);
        expect(program.variable(`v_${name}`).type).toBe(program.types.find(name));
      }
    },
  );
});

/** Each with a target whose integer types it shares. Most have no header target, so the values are the only proof. */
const CLANG_TARGETS = {
  'x86_64-linux-gnu': 'x86_64-linux',
  'i686-linux-gnu': 'i386-linux',
  'thumbv7em-none-eabi': 'arm-linux',
  'armebv7r-none-eabi': 'arm-linux',
  'aarch64_be-linux-gnu': 'aarch64-linux',
  'powerpc64-linux-gnu -mlong-double-64': 'aarch64-linux',
  's390x-linux-gnu': 'aarch64-linux',
  'riscv32-unknown-elf': 'riscv32',
  'mips-linux-gnu': 'i386-linux',
  'mips64el-linux-gnuabi64': 'x86_64-linux',
};

/** When it tunes for lldb, clang uses the new encoding of bit-fields. */
const BUILDS = [
  ...Object.entries(CLANG_TARGETS).flatMap(([triple, target]) =>
    ['-gdwarf-4 -ggdb', '-gdwarf-5 -glldb'].map((flags) => [`clang --target=${triple} ${flags}`, target]),
  ),
  ...(LIVE ? ELF_TARGETS : []).flatMap(([target, { command, args }]) =>
    ['-gdwarf-4', '-gdwarf-5'].map((flag) => [[command, ...args, flag].join(' '), target]),
  ),
];

describe.each(someOf(BUILDS, 3))('random structs from %s', (commandLine, target) => {
  const [command] = commandLine.split(' ');
  it.skipIf(lacks(command))('hold the values of their initialisers', () => {
    const { header, cases } = randomStructs({ target, seed: commandLine.length, count: COUNT });
    const definitions = cases.map(({ name, cName, initializer }) => `${cName} v_${name} = ${initializer};\n`);
    const folder = built({ 'all.c': header + definitions.join('') }, `${commandLine} -std=gnu11 -w -c all.c`);
    const program = programIn(folder, 'all.o');
    const image = imageIn(folder, 'all.o', program);
    const hides = hidesWholeFields(command);
    const doubtful = [];
    for (const { name, declaration, values } of cases) {
      const mayHide = /packed|pragma/.test(declaration) && / m\d+ : (8|16|32|64|128)\b/.test(declaration);
      if (hides && (mayHide || doubtful.some((other) => declaration.includes(` ${other} `)))) {
        doubtful.push(name);
        continue;
      }
      for (const { path, value } of values) {
        const found = peek(image, program, `v_${name}.${path}`);
        if (found !== undefined) expect.soft(found, `${path} in ${declaration}`).toBe(value);
      }
    }
    expect(doubtful.length).toBeLessThan(COUNT / 2);
  });
});
