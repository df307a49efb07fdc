// A reader of packs that follows docs/pack-format.md, and shares no code with the product.
// It also insists on what only writers must keep to: the order of objects, and zeros where there is no value.
import { deepStrictEqual as same, ok } from 'node:assert';
import { unpack } from '../helpers/packs.js';

const SIZES = { bool: 1, char: 1, float: 4, double: 8, void: 0, function: 0 };

function parseSchema(text) {
  const declared = new Map();
  const members = [];
  let current;
  for (const line of text.trimEnd().split('\n').slice(1)) {
    const [, keyword, name, storage] = /^%(struct|union|enum) ([^ :]+)(?:: (\w+))?/.exec(line) ?? [];
    if (keyword !== undefined) declared.set(name, (current = { kind: keyword, storage, members: [] }));
    else {
      const [, name, type, bits, words] = /^% {2}(?:(\S+): )?((?:struct |union |enum )?[^ :]+)(?::(\d+))?(.*)/.exec(
        line,
      );
      const hints = Object.fromEntries(words.split(' ').map((word) => word.split('=')));
      members.push({ name, type, bits, hints });
      current.members.push(members.at(-1));
    }
  }
  return {
    declared,
    members,
    roots: text
      .split('\n')[0]
      .slice(6)
      .split(', ')
      .map((item) => item.split('[')[0]),
  };
}

export function readPack(pack) {
  const [[schema, ...frames], repack] = unpack(pack);
  same(repack([schema, ...frames]), pack);
  same(frames.pop().length, 0);
  const { declared, members, roots } = parseSchema(`${schema}`);

  function typeOf(text) {
    if (text.endsWith('*')) return { kind: 'pointer', size: 8, target: text.slice(0, -1) };
    const [, inner, length, more] = /^(.*?)\[(\d*)\]((?:\[\d+\])*)$/.exec(text) ?? [];
    if (inner !== undefined)
      return { kind: 'array', element: inner + more, length, size: length * typeOf(inner + more).size };
    const type = declared.get(text.split(' ')[1]);
    if (type === undefined) return { kind: 'scalar', size: SIZES[text] ?? /\d+/.exec(text)[0] / 8 };
    if (type.kind === 'enum') return typeOf(type.storage);
    const sizes = type.members.map((member) => typeOf(member.type).size);
    return { ...type, size: type.kind === 'union' ? 2 + Math.max(0, ...sizes) : sizes.reduce((a, b) => a + b, 0) };
  }

  const isCharacter = (text) => /^char(\d+_t)?$/.test(text);
  const one = (name) => `one|${declared.get(name).kind} ${name}`;
  const numbered = new Set(roots.map(one));
  function numberTargets(text, { container, count }) {
    const { kind, element, target } = typeOf(text);
    if (kind === 'array') numberTargets(element, { container });
    if (kind !== 'pointer' || typeOf(target).size === 0) return;
    if (container) return void numbered.add(one(container.split('.')[0]));
    numbered.add(`${count ? 'array' : isCharacter(target) ? 'string' : 'one'}|${target}`);
    numberTargets(target, {});
  }
  for (const { type, hints } of members) numberTargets(type, hints);

  /** Appends the leaves of a value to `leaves`, and returns where it ends. */
  function walk(text, bytes, at, leaves, { bits, hints } = { hints: {} }) {
    const type = typeOf(text);
    const isZero = (from, to) =>
      ok(
        bytes.subarray(from, to).every((byte) => byte === 0),
        text,
      );
    let end = at + type.size;
    if (type.kind === 'pointer') leaves.push({ object: bytes.readUInt32LE(at), offset: bytes.readUInt32LE(at + 4) });
    else if (type.kind === 'struct')
      end = type.members.reduce((next, each) => walk(each.type, bytes, next, leaves, each), at);
    else if (type.kind === 'union') {
      const member = type.members[bytes.readUInt16LE(at)];
      isZero(walk(member.type, bytes, at + 2, leaves, member), end);
    } else if (type.kind === 'array') {
      if (hints.count) end = bytes.length;
      for (const first = leaves.length; at < end;) {
        if (!hints.count && isCharacter(type.element) && leaves.length > first && leaves.at(-1) === 0n) isZero(at, end);
        at = walk(type.element, bytes, at, leaves);
      }
      same(at, end);
    } else {
      leaves.push(BigInt(`0x${Buffer.from(bytes.subarray(at, end)).reverse().toString('hex')}`));
      ok(bits === undefined || leaves.at(-1) >> BigInt(bits) === 0n);
    }
    return end;
  }

  /** The objects of a record, each with its type and its leaves: references, and the bits of scalars. */
  return frames.map((frame) => {
    const objects = [];
    for (let at = 0, reached = 1; at < frame.length;) {
      const [shape, text] = [...numbered][frame.readUInt32LE(at)].split('|');
      const bytes = frame.subarray(at + 8, (at += 8 + frame.readUInt32LE(at + 4)));
      const leaves = [];
      same(
        walk(shape === 'one' ? text : `${text}[]`, bytes, 0, leaves, { hints: { count: shape !== 'one' } }),
        bytes.length,
      );
      if (shape === 'string') same(leaves.indexOf(0n), leaves.length - 1);
      ok(objects.push({ type: `${shape} ${text}`, leaves }) <= reached);
      for (const { object } of leaves) if (object > reached) same(object, ++reached);
    }
    return objects;
  });
}
