/** The constants of a generated file, each defined once and before its first use. */
import type { EnumType } from '../schema/types.js';
import { stringLiteral } from './c-text.js';

/** C99 promises string literals of 4095 bytes. */
const LONGEST_LITERAL = 4000;
const BYTES_IN_A_LINE = 48;

/** A byte with the size, then the number in two's complement, the least byte first. */
export function numberBytes(value: bigint): number[] {
  let size = 1;
  while (BigInt.asIntN(size * 8, value) !== value) size++;
  return [size, ...Array.from({ length: size }, (_, i) => Number((value >> BigInt(i * 8)) & 255n))];
}

function spellBytes(bytes: Uint8Array): string {
  const lines = Array.from({ length: Math.ceil(bytes.length / BYTES_IN_A_LINE) }, (_, i) =>
    bytes.subarray(i * BYTES_IN_A_LINE, (i + 1) * BYTES_IN_A_LINE),
  );
  if (bytes.length > LONGEST_LITERAL) return `{\n${lines.map((line) => `  ${line.join(',')},\n`).join('')}  0\n}`;
  return lines.length > 1 ? lines.map((line) => `\n  ${stringLiteral(line)}`).join('') : stringLiteral(bytes);
}

export class Definitions {
  private readonly texts: string[] = [];
  private readonly known = new Map<string, string>();

  /** Every name starts with `stem`. `storage` stands after each, as `STRUCTDUMP_FLASH` does. */
  constructor(
    readonly stem: string,
    private readonly storage = '',
  ) {}

  text(): string {
    return this.texts.join('\n\n');
  }

  /** `spell` is given the name, which is returned. What would be spelled the same shares one. */
  add(word: string, spell: (name: string) => string): string {
    const key = spell('');
    let name = this.known.get(key);
    if (name === undefined) {
      this.known.set(key, (name = `${this.stem}_${word}_${this.texts.length}`));
      this.texts.push(spell(name));
    }
    return name;
  }

  /** Returns a pointer to the first row. */
  rows(word: string, rows: readonly string[], type = `struct structdump_${word}`): string {
    const body = rows.map((row) => `  ${row},\n`).join('');
    return rows.length === 0
      ? '0'
      : this.add(word, (name) => `static ${type} const ${name}[]${this.storage} = {\n${body}};`);
  }

  /** A 0 follows them. */
  bytes(word: string, bytes: readonly number[] | Uint8Array): string {
    const body = spellBytes(Uint8Array.from(bytes));
    return this.add(word, (name) => `static const unsigned char ${name}[]${this.storage} = ${body};`);
  }

  /** As sd_next_name reads them. */
  names({ values }: EnumType): string {
    return this.bytes(
      'names',
      values.flatMap(({ name, value }) => [...numberBytes(value), ...Buffer.from(name), 0]),
    );
  }
}
