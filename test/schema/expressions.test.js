import { expect, it } from 'vitest';
import { compileExpression } from '../../src/schema/evaluate.js';
import { spellExpression } from '../../src/schema/expression.js';
import { parseText } from '../../src/schema/syntax.js';
import { seededRandom } from '../helpers/arbitrary.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

const evaluate = (text) => compileExpression(parseText('Expression', text), () => () => undefined)(undefined, 0);

it.each([
  ['1 << 40 | 1', 2 ** 40 + 1],
  ['0xffffffffffffffff - 1', 2n ** 64n - 2n],
  ['4294967296 * 4294967296', 2n ** 64n],
  ['1 / 0', undefined],
  ['1 << 64', undefined],
  ['0 && 1 / 0', 0],
  ['"RIFF" == "RIFF\\0junk"', 1],
  ['"RIF" == "RIFF"', 0],
  ['x"00 01" == x"00 01 00"', 1],
  ['x"00 01" == x"00 01 00 05"', 0],
  ["'A' + 1", 66],
])('%s is %s', (text, value) => expect(evaluate(text)).toBe(value));

it.skipIf(lacks('cc'))('has the precedence and the results of C, also once it is spelled again', () => {
  const random = seededRandom(1);
  const operators = ['+', '-', '*', '&', '|', '^', '<', '<=', '>', '>=', '==', '!=', '&&', '||'];
  const operand = (depth) =>
    [
      () => `${random(200)}`,
      () => `${'-!~'[random(3)]} ${operand(depth)}`,
      () => `(${expression(depth - 1)})`,
      () => `${random(99)} ${'/%'[random(2)]} ${1 + random(9)}`,
      () => `(${random(99)} ${['<<', '>>'][random(2)]} ${random(4)})`,
    ][depth > 0 ? random(5) : 0]();
  const expression = (depth) =>
    random(6) === 0
      ? `${operand(depth)} ? ${operand(depth)} : ${operand(depth)}`
      : `${operand(depth)} ${operators[random(14)]} ${operand(depth)} ${operators[random(14)]} ${operand(depth)}`;
  const texts = Array.from({ length: 400 }, () => expression(1));
  const prints = texts.map((text) => `printf("%lld\\n", (long long)(${text.replace(/\d+/g, '$&LL')}));`);
  const cwd = scratch({ 'e.c': `#include <stdio.h>\nint main(void) {\n${prints.join('\n')}\n}` });
  runTool('cc', ['-w', 'e.c', '-o', 'e'], { cwd });
  const expected = `${runTool('./e', [], { cwd })}`.trim().split('\n');
  expect(texts.map((text) => `${evaluate(text)}`)).toEqual(expected);
  expect(texts.map((text) => `${evaluate(spellExpression(parseText('Expression', text)))}`)).toEqual(expected);
});
