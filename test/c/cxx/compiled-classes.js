/** Asks a compiler where it puts the members of random classes, and compares that with our types. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readHeader } from '../../../src/c/header.js';
import { compile } from '../compilers.js';
import { locate, readValue } from '../read-back.js';

const VALUE_OFFSET = 64;
const MARK_LENGTH = 12;
/** Most of these compilers have no C++ library here. The standard makes std::array an aggregate that holds an array. */
const ARRAY = 'namespace std { template <class T, unsigned N> struct array { T elements[N]; }; }';

const markOf = (kind, index) => `<${kind}${`${index}`.padStart(5, '0')}>`;

/** For each case: its size, alignment and offsets; then, if it has bit-fields with values, its bytes in hex. */
export function compileClasses({ target, flags }, { header, cases }, folder) {
  const probes = cases.map(({ name, paths, values }, index) => {
    const offsets = paths.map((path) => `__builtin_offsetof(${name}, ${path})`);
    const facts = [`sizeof(${name})`, `__alignof__(${name})`, ...offsets];
    const bytes = facts.map((fact) => `${fact} % 256, ${fact} / 256`).join(', ');
    const value = `extern constexpr Value<${name}> value${index} = { "${markOf('bits', index)}", {} };\n`;
    return `Facts<${facts.length}> facts${index} = { "${markOf('fact', index)}", { ${bytes} } };\n${values.length > 0 ? value : ''}`;
  });
  const types = `template <int N> struct Facts { char mark[${MARK_LENGTH}]; unsigned char bytes[2 * N]; };
    template <class T> struct Value { char mark[${VALUE_OFFSET}]; T value; };\n`;
  writeFileSync(join(folder, 'array'), ARRAY);
  writeFileSync(join(folder, 'cases.cpp'), header + types + probes.join(''));
  // Arduino builds for AVR as C++11.
  const standard = target === 'avr' ? 'gnu++11' : 'gnu++17';
  const object = compile(target, folder, 'cases.cpp', [...flags, '-I.', '-fno-access-control'], standard);
  return cases.map(({ paths, values }, index) => {
    const start = object.indexOf(markOf('fact', index)) + MARK_LENGTH;
    const facts = Array.from({ length: 2 + paths.length }, (_, at) => object.readUInt16LE(start + 2 * at));
    if (values.length === 0) return facts;
    const value = object.indexOf(markOf('bits', index)) + VALUE_OFFSET;
    return [...facts, object.toString('hex', value, value + facts[0])];
  });
}

/** One line for each class that we lay out differently, or refuse. */
export function disagreements({ target, options }, { header, cases }, compiled) {
  const source = readHeader({ file: 'cases.hpp', text: header, target, ...options });
  return cases.flatMap(({ name, declaration, paths, values }, index) => {
    const type = source.find(name);
    const ours = [type.size, type.align, ...paths.map((path) => locate(type, path).offset)];
    const theirs = compiled[index].slice(0, ours.length);
    if (`${ours}` !== `${theirs}`) return `size, alignment and offsets are ${theirs}, not ${ours}, in\n${declaration}`;
    const bytes = values.length > 0 && Buffer.from(compiled[index].at(-1), 'hex');
    const wrong = values.find(
      ({ path, value }) => readValue(bytes, locate(type, path), source.target.endian) !== value,
    );
    return wrong ? `${wrong.path} is misplaced in\n${declaration}` : [];
  });
}
