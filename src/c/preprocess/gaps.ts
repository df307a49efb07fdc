/** What a compiler would have known and we cannot: missing includes, the rest of built-in headers, and its own flags. */
import { StructdumpError, type Warn } from '../../support/errors.js';
import { listSome } from '../../support/suggest.js';
import type { Abi } from '../abi.js';
import { type Doubt, refusing } from '../doubts.js';
import { namesOnlyLayout } from '../macro-names.js';
import type { Source } from '../source.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import type { Guesses } from './guesses.js';
import type { IncludeName } from './includes.js';
import { mayBePredefined } from './predefined.js';

const EXPLAINED_CODES = ['unknown-type', 'header-syntax', 'header-error', 'header-include', 'static-assert'];
/** Macros by which a header tells compilers and systems apart. No include defines them. */
const OF_ANOTHER_COMPILER =
  /^(?:__\w+__|__(?:cplusplus|CC_ARM|ARMCC_|ARM_|aarch64|riscv|i386|x86|linux|unix|sun|has_)\w*|_?(?:WIN(?:32|64)|MSC_\w+|M_\w+|AIX))$/;
const SUPPLY_IT = 'add its folder with -I; if it has no bearing on the layout, an empty file of that name will do';

export class Gaps {
  private readonly missing = new Set<string>();
  private readonly partial = new Set<string>();
  private readonly doubted = new Set<Source>();
  /** Macros that the real header may define, each with the name of that header. */
  private readonly lacking = new Map<string, string>();

  constructor(
    private readonly abi: Abi,
    private readonly guesses: Guesses,
    private readonly warn: Warn,
  ) {}

  get anyMissing(): boolean {
    return this.missing.size > 0;
  }

  noteMissing({ name, quoted }: IncludeName, at: Token): void {
    const written = quoted ? `"${name}"` : `<${name}>`;
    const message = `cannot find the include ${written}`;
    const refusal = (reason: string): Doubt =>
      refusing(errorAt(at, 'header-include', `${message}, ${reason}`, SUPPLY_IT));
    if (this.guesses.inDeclaration) this.guesses.raise(refusal('which is part of a declaration'));
    else if (namesOnlyLayout(name.replace(/^.*[/\\]|\.\w+$/g, ''))) {
      this.guesses.raiseFromHere(refusal('whose name says that it changes the layout'));
    }
    if (this.missing.has(written)) return;
    this.missing.add(written);
    const isForWindows = /^windows\.h$/i.test(name) && this.abi.system !== 'windows';
    this.warn({
      message: `${message}; if it sets macros or packing, layouts may be wrong`,
      place: placeOf(at),
      help: isForWindows
        ? 'for a Windows program, use --target x86_64-windows or i386-windows'
        : 'add its folder with -I',
    });
  }

  noteOpened(source: Source): void {
    if (!source.doubtfulSplice || this.doubted.has(source)) return;
    this.doubted.add(source);
    this.warn({
      message: 'this backslash makes the next line part of a comment, as GCC reads it; your compiler may not',
      place: source.doubtfulSplice,
      help: 'remove it; if it is half of a character in Shift JIS or the like, save the file as UTF-8',
    });
  }

  notePartial(header: string): void {
    this.partial.add(header);
  }

  noteLacking(macros: readonly string[], header: string): void {
    for (const macro of macros) this.lacking.set(macro, header);
  }

  /** Why a macro that a condition finds undefined may be defined for the user's compiler, if it may. */
  doubtUndefined(name: Token, use: 'test' | 'value' | 'call'): Doubt | undefined {
    const { text } = name;
    const taken = `${text} is taken as undefined, but`;
    const doubt = (reason: string, help: string): Doubt => ({
      message: `${taken} ${reason}`,
      place: placeOf(name),
      help,
    });
    if (this.anyMissing && (use === 'call' || !OF_ANOTHER_COMPILER.test(text))) {
      const cause = `the missing include ${this.listMissing()} may define it`;
      if (use !== 'call' && !this.guesses.inDeclaration) return doubt(cause, 'add its folder with -I, or use -D');
      const message = `the layout depends on ${text}, which is undefined; ${cause}`;
      return refusing(
        errorAt(name, 'header-include', message, `define the macro with -D, or for the include, ${SUPPLY_IT}`),
      );
    }
    if (use === 'call') return undefined;
    const header = this.lacking.get(text);
    if (header !== undefined) {
      const help = "define it with -D, or add the folder of the target's library with -I";
      return doubt(`the real ${header} of ${this.abi.name} may define it`, help);
    }
    if (mayBePredefined(text, this.abi)) {
      return doubt(`a compiler for ${this.abi.name} may define it`, 'if yours does, give it with -D');
    }
    // Two undefined macros are equal, so `BYTE_ORDER == BIG_ENDIAN` would hold on every target.
    if (use !== 'value' || !/^_*BYTE_ORDER$/.test(text)) return undefined;
    return doubt('it is meant to tell the byte order', 'include <endian.h>, or define the macros with -D');
  }

  /** Adds the gaps to an error that they may have caused. */
  explain(error: StructdumpError): StructdumpError {
    if (!EXPLAINED_CODES.includes(error.code) || /(?:missing|find the) include/.test(error.message)) return error;
    let cause;
    if (this.anyMissing) cause = `the cause may be the missing include ${this.listMissing()}`;
    else if (this.partial.size > 0 && error.code === 'unknown-type') {
      cause = `for ${this.abi.name}, only a part of ${listSome([...this.partial])} is built in`;
    } else return error;
    return new StructdumpError(error.code, `${error.message}; ${cause}`, error);
  }

  private listMissing(): string {
    const [first, second] = this.missing;
    const others = this.missing.size - 1;
    return others === 0 ? first : `${first} or ${others === 1 ? second : `${others} others`}`;
  }
}
