/** What a compiler would have read and we could not: missing includes, and the rest of partly built-in headers. */
import { StructdumpError, type Warn } from '../../support/errors.js';
import { listSome } from '../../support/suggest.js';
import type { Abi } from '../abi.js';
import { placeOf, type Token } from '../tokens.js';
import type { IncludeName } from './includes.js';

const EXPLAINED_CODES = ['unknown-type', 'header-syntax', 'header-error', 'header-include', 'static-assert'];

export class Gaps {
  private readonly missing = new Set<string>();
  private readonly partial = new Set<string>();
  /** Macros that the real header may define, each with the name of that header. */
  private readonly lacking = new Map<string, string>();

  constructor(
    private readonly abi: Abi,
    private readonly warn: Warn,
  ) {}

  get anyMissing(): boolean {
    return this.missing.size > 0;
  }

  noteMissing({ name, quoted }: IncludeName, at: Token): void {
    const written = quoted ? `"${name}"` : `<${name}>`;
    if (this.missing.has(written)) return;
    this.missing.add(written);
    this.warn({
      message: `cannot find the include ${written}; if it sets macros or packing, layouts may be wrong`,
      place: placeOf(at),
      help: 'add its folder with -I',
    });
  }

  notePartial(header: string): void {
    this.partial.add(header);
  }

  noteLacking(macros: readonly string[], header: string): void {
    for (const macro of macros) this.lacking.set(macro, header);
  }

  /** A condition has found this macro undefined. */
  noteTest(name: Token): void {
    const header = this.lacking.get(name.text);
    if (header === undefined) return;
    this.lacking.delete(name.text);
    this.warn({
      message: `${name.text} is taken as undefined, but the real ${header} of ${this.abi.name} may define it`,
      place: placeOf(name),
      help: "define it with -D, or add the folder of the target's C library with -I",
    });
  }

  /** Adds the gaps to an error that they may have caused. */
  explain(error: StructdumpError): StructdumpError {
    if (!EXPLAINED_CODES.includes(error.code)) return error;
    let cause;
    if (this.anyMissing) cause = `the cause may be the missing include ${listSome([...this.missing])}`;
    else if (this.partial.size > 0 && error.code === 'unknown-type') {
      cause = `for ${this.abi.name}, only a part of ${listSome([...this.partial])} is built in`;
    } else return error;
    return new StructdumpError(error.code, `${error.message}; ${cause}`, error);
  }
}
