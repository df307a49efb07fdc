/** Reads one value from an image in the plainest way, so that these tests do not rest on the product's codecs. */

function bytesAt({ segments }, address, size) {
  const home = segments.find(
    (each) => each.address <= address && address + BigInt(size) <= each.address + BigInt(each.size),
  );
  if (home === undefined) throw new Error(`no memory at 0x${address.toString(16)}`);
  return Buffer.from(home.read(Number(address - home.address), size));
}

function memberOf(record, name) {
  for (const member of record.members) {
    if (member.name === name) return member;
    const inner = member.name === undefined ? memberOf(member.type, name) : undefined;
    if (inner) return { ...inner, offset: member.offset + inner.offset };
  }
  return undefined;
}

function scalarAt(memory, little, { type, address, bits = { start: 0, width: 8 * type.size } }) {
  const bytes = bytesAt(memory, address, Math.ceil((bits.start + bits.width) / 8));
  if (little) bytes.reverse();
  if (type.kind === 'float')
    return { binary32: () => bytes.readFloatBE(), binary64: () => bytes.readDoubleBE() }[type.format]?.();
  const shift = little ? bits.start : 8 * bytes.length - bits.start - bits.width;
  return (type.signed ? BigInt.asIntN : BigInt.asUintN)(
    bits.width,
    BigInt(`0x${bytes.toString('hex')}`) >> BigInt(shift),
  );
}

/**
 * `path` is a C expression such as `queue.head->name`. A `char *` gives its string and a function pointer its name.
 * A float wider than `double` gives undefined.
 */
export function peek(image, program, path) {
  const scalar = (place) => scalarAt(image.memory, program.types.target.endian === 'little', place);
  const [root, ...steps] = path.split(/(?=\.|->|\[)/);
  const variable = program.variable(root);
  let place = { type: variable.type, address: image.locate(variable) };
  for (const step of steps) {
    if (step.startsWith('->')) place = { type: place.type.target, address: scalar(place) };
    const name = /\w+/.exec(step)[0];
    const { element } = place.type;
    const { type, offset, bits } = element
      ? { type: element, offset: name * element.size }
      : memberOf(place.type, name);
    place = { type, address: place.address + BigInt(offset), bits };
  }
  const value = scalar(place);
  if (place.type.target === 'function') return image.memory.functionName(value) ?? value;
  if (place.type.target?.role !== 'char' || value === 0n) return value;
  const text = [];
  for (let byte; (byte = bytesAt(image.memory, value + BigInt(text.length), 1)[0]) !== 0;) text.push(byte);
  return Buffer.from(text).toString();
}
