/** Takes a compiler's bytes through the whole product, as one file that holds a record of each case. */
import { LoadedSchema } from '../../src/convert/load-schema.js';
import { bytesOf, fromText, toText } from '../helpers/convert.js';

/** The numbers that a section shows, by path. Strings, characters and names of enumerators are left out. */
function numbersIn(section) {
  const numbers = new Map();
  for (const [, path, first, text] of section.matchAll(/^(\S+?)(?:\[(\d+)\.\.\d+\])? = ([[\d-].*)$/gm)) {
    if (text[0] !== '[') numbers.set(path, text);
    else
      text.match(/[^[\], ]+/g)?.forEach((item, index) => numbers.set(`${path}[${Number(first ?? 0) + index}]`, item));
  }
  return numbers;
}

/** `shown` counts the values that the dump of the bytes gives as numbers. */
export function throughText({ target, options }, { header, cases }, compiled) {
  const type = cases.map(({ name }) => `${name}[1]`).join();
  const schema = new LoadedSchema({ file: 'cases.h', source: header, type, target, ...options });
  const bytes = bytesOf(compiled.map(([, , hex]) => hex).join(''));
  // Some of the unions earn a warning, which says nothing about their layout.
  const dump = toText(bytes, schema, { kind: 'raw', warnings: [] });
  const faults = fromText(dump).equals(bytes) ? [] : ['the dump does not return the bytes'];

  const lines = cases.flatMap(({ name, values }) => [
    `[${name}]`,
    ...values.map((one) => `${one.path} = ${one.value}`),
  ]);
  const written = fromText(lines.join('\n'), schema, { missing: 'zero', warnings: [] });
  const sections = dump.split(/^\[s\d+\]$/m).slice(1);
  let [offset, shown] = [0, 0];
  cases.forEach(({ values, declaration }, index) => {
    const [size, , hex] = compiled[index];
    const ours = written.toString('hex', offset, (offset += size));
    if (ours !== hex) faults.push(`the values give ${ours}, not ${hex}, in\n${declaration}`);
    const numbers = numbersIn(sections[index]);
    for (const { path, value } of values.filter((one) => /^-?\d/.test(numbers.get(one.path)))) {
      const read = (typeof value === 'bigint' ? BigInt : Number)(numbers.get(path));
      if (read !== value) faults.push(`${path} is ${value}, but shows as ${read}, in\n${declaration}`);
      shown++;
    }
  });
  return { faults, shown };
}
