/** Reads values from a compiler's bytes through our types, a bit at a time, with none of the product's readers. */
import { readHeader } from '../../src/c/header.js';

/** Exponent bits, fraction bits, and whether the leading bit is stored. The first double of a pair is enough here. */
const FLOATS = {
  binary16: [5, 10],
  binary32: [8, 23],
  binary64: [11, 52],
  ibm128: [11, 52],
  x87: [15, 63, 1],
  binary128: [15, 112],
};

/** The members that C lets you name on a record, with offsets from its start. */
export function namedMembers(record, base = 0) {
  return record.members.flatMap((member) => {
    const offset = base + member.offset;
    return member.name === undefined ? namedMembers(member.type, offset) : [{ ...member, offset }];
  });
}

export function locate(root, path) {
  let found = { type: root, offset: 0 };
  for (const step of path.match(/\w+/g)) {
    const { type, offset } = found;
    found =
      type.kind === 'array'
        ? { type: type.element, offset: offset + step * type.element.size }
        : namedMembers(type, offset).find(({ name }) => name === step);
  }
  return found;
}

function readBits(bytes, start, width, endian) {
  let value = 0n;
  for (let index = 0; index < width; index++) {
    const at = endian === 'big' ? start + index : start + width - 1 - index;
    value = (value << 1n) | BigInt((bytes[at >> 3] >> (endian === 'big' ? 7 - (at & 7) : at & 7)) & 1);
  }
  return value;
}

export function readValue(bytes, { type, offset, bits }, endian) {
  if (type.kind !== 'float') {
    const width = bits?.width ?? type.size * 8;
    const value = readBits(bytes, offset * 8 + (bits?.start ?? 0), width, endian);
    return type.signed ? BigInt.asIntN(width, value) : value;
  }
  const [exponentBits, fractionBits, leading = 0] = FLOATS[type.format];
  const all = readBits(bytes, offset * 8, 1 + exponentBits + leading + fractionBits, endian);
  const exponent = Number(BigInt.asUintN(exponentBits, all >> BigInt(fractionBits + leading)));
  if (exponent === 0) return 0;
  const significand = 1 + Number(BigInt.asUintN(fractionBits, all)) / 2 ** fractionBits;
  const sign = all >> BigInt(exponentBits + leading + fractionBits) ? -1 : 1;
  return sign * significand * 2 ** (exponent + 1 - 2 ** (exponentBits - 1));
}

function compare(source, { cName, values }, [size, align, hex]) {
  const type = source.find(cName);
  if (type.size !== size || type.align !== align) {
    return `size and alignment are ${size}, ${align}, not ${type.size}, ${type.align}`;
  }
  for (const { path, value } of values) {
    const read = readValue(Buffer.from(hex, 'hex'), locate(type, path), source.target.endian);
    if (read !== value) return `${path} is ${value}, not ${read}`;
  }
}

/** One line for each case that we read differently from how the compiler wrote it. */
export function disagreements({ target, options }, { header, cases }, compiled) {
  const source = readHeader({ file: 'cases.h', text: header, target, ...options });
  return cases.flatMap((one, index) => {
    const fault = compare(source, one, compiled[index]);
    return fault ? [`${fault} in\n${one.declaration}`] : [];
  });
}
