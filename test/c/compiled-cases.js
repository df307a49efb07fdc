import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from './compilers.js';

/** A probe is a mark, then facts as pairs of bytes, then from this offset an initialised value. */
const VALUE_OFFSET = 64;
const MARK_LENGTH = 12;

const markOf = (index) => `<probe${`${index}`.padStart(5, '0')}>`;

/**
 * Has the target's compiler initialise each case, and returns what it made of each: `[size, align, hex]`.
 * The probes are found by their marks, so that any object format will do.
 */
export function compileCases({ target, flags }, { header, cases }, folder) {
  // Which of the two gives the alignment of a type as a member.
  const alignof = target === 'i386-linux' ? '_Alignof' : '__alignof__';
  const probes = cases.map(({ cName, initializer }, index) => {
    const facts = [`sizeof(${cName})`, `${alignof}(${cName})`].map((fact) => `${fact} % 256, ${fact} / 256`).join(', ');
    const type = `struct { char mark[${MARK_LENGTH}]; unsigned char facts[${VALUE_OFFSET - MARK_LENGTH}]; ${cName} value; }`;
    return `${type} probe${index} = { "${markOf(index)}", { ${facts} }, ${initializer} };\n`;
  });
  writeFileSync(join(folder, 'cases.c'), header + probes.join(''));
  const object = compile(target, folder, 'cases.c', flags);
  return cases.map((_, index) => {
    const start = object.indexOf(markOf(index));
    const size = object.readUInt16LE(start + MARK_LENGTH);
    const align = object.readUInt16LE(start + MARK_LENGTH + 2);
    return [size, align, object.toString('hex', start + VALUE_OFFSET, start + VALUE_OFFSET + size)];
  });
}
