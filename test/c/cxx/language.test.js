/** C++ declarations. Each size and offset here is also put to g++, which must agree. */
import { describe, expect, it } from 'vitest';
import { lacks, runTool } from '../../helpers/tools.js';
import { namedMembers } from '../read-back.js';
import { read } from '../reading.js';
import { CASES, INCLUDES } from './language-cases.js';

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  it.each(cases)('%s', (text, expected) => {
    const source = read(INCLUDES + text, { file: 'test.hpp', target: 'x86_64-linux' });
    const type = source.find('S');
    const offsets = namedMembers(type).flatMap(({ name, offset, bits }) => (bits ? [] : `${name}@${offset}`));
    expect([type.size, ...offsets].join(' ')).toBe(expected);
    expect(source.warnings).toEqual([]);
  });
});

it.skipIf(lacks('x86_64-linux-gnu-g++'))('g++ gives the same', () => {
  const checks = Object.values(CASES)
    .flat()
    .map(([text, expected], index) => {
      const [size, ...members] = expected.split(' ');
      const facts = [`sizeof(S) == ${size}`, ...members.map((one) => one.replace(/(\w+)@/, 'offsetof(S, $1) == '))];
      return `namespace case${index} {\n${text}\nstatic_assert(${facts.join(' && ')});\n}\n`;
    });
  const flags = ['-std=gnu++17', '-fsyntax-only', '-fno-access-control', '-w', '-xc++', '-'];
  expect(`${runTool('x86_64-linux-gnu-g++', flags, { input: INCLUDES + checks.join('') })}`).toBe('');
});
