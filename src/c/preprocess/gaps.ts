/** What a compiler would have known and we cannot: missing includes, the rest of built-in headers, and its own flags. */
import { StructdumpError, type Warn } from '../../support/errors.js';
import { resolve } from '../../support/host.js';
import { listSome } from '../../support/suggest.js';
import type { Abi } from '../abi.js';
import { libraryHeader } from '../cxx/library.js';
import { type Doubt, refusing } from '../doubts.js';
import { IsCplusplus } from '../language.js';
import { namesOnlyLayout } from '../macro-names.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import type { Guesses } from './guesses.js';
import type { HeaderFile, IncludeName } from './includes.js';
import { folderHolding, headerDefining, nearbyFolders } from './nearby.js';
import { mayBePredefined } from './predefined.js';

const EXPLAINED_CODES = ['unknown-type', 'header-syntax', 'header-error', 'header-include', 'static-assert'];
/** The messages about a name that some other header may define. */
const ABOUT_A_NAME =
  /^unknown type (?:\w+::)*(\w+)$|(\w+) is (?:declared, but not defined|not a known constant or macro)$/;
/** Macros by which a header tells compilers and systems apart. No include defines them. */
const OF_ANOTHER_COMPILER =
  /^(?:__\w+__|__(?:cplusplus|CC_ARM|ARMCC_|ARM_|aarch64|riscv|i386|x86|linux|unix|sun|has_)\w*|_?(?:WIN(?:32|64)|MSC_\w+|MSVC_LANG|M_\w+|AIX))$/;
const SUPPLY_IT = 'add its folder with -I; if it has no bearing on the layout, an empty file of that name will do';

/** How a condition uses a macro: in `defined`, as a number, or with arguments. */
export type ConditionUse = 'test' | 'value' | 'call';

export class Gaps {
  /** While it is set, a sign of C++ ends the reading as C. */
  mayBeCxx = false;
  /** Whether a condition has found `__cplusplus` undefined. */
  testsCplusplus = false;
  /** By the name as written, with its quotes or angle brackets. */
  private readonly missing = new Map<string, Token>();
  private readonly partial = new Set<string>();
  /** The paths of the files that have been read, starting with the main one. */
  private readonly opened = new Set<string>();
  private userFileCount = 0;
  /** Macros that the real header may define, each with the name of that header. */
  private readonly lacking = new Map<string, string>();
  private readonly undefinedOnPurpose = new Set<string>();
  private readonly quietDoubts = new Map<string, Doubt>();

  constructor(
    private readonly abi: Abi,
    private readonly includeDirs: readonly string[],
    private readonly guesses: Guesses,
    private readonly warn: Warn,
  ) {}

  get anyMissing(): boolean {
    return this.missing.size > 0;
  }

  noteCplusplus(): void {
    if (this.mayBeCxx) throw new IsCplusplus();
  }

  noteMissing({ name, quoted }: IncludeName, at: Token): void {
    if (libraryHeader(name) !== undefined) this.noteCplusplus();
    const written = quoted ? `"${name}"` : `<${name}>`;
    const refusal = (reason: string): Doubt[] => [
      refusing(errorAt(at, 'header-include', `cannot find the include ${written}, ${reason}`, SUPPLY_IT)),
    ];
    if (this.guesses.inDeclaration) this.guesses.raise(refusal('which is part of a declaration'));
    else if (namesOnlyLayout(name.replace(/^.*[/\\]|\.\w+$/g, ''))) {
      this.guesses.raiseFromHere(refusal('whose name says that it changes the layout'));
    }
    if (!this.missing.has(written)) this.missing.set(written, at);
  }

  /** Sums up the missing includes in one warning. */
  reportMissing(): void {
    const [first] = this.missing.values();
    if (!first) return;
    const names = [...this.missing.keys()];
    const message =
      names.length === 1
        ? `cannot find the include ${names[0]}; if it sets macros or packing, layouts may be wrong`
        : `cannot find ${names.length} includes: ${listSome(names, 5)}; if they set macros or packing, layouts may be wrong`;
    this.warn({ message, place: placeOf(first), help: this.cureForMissing(names) });
  }

  private cureForMissing(names: readonly string[]): string {
    if (names.some((name) => /^.windows\.h.$/i.test(name)) && this.abi.system !== 'windows') {
      return 'for a Windows program, use --target x86_64-windows or i386-windows';
    }
    const nearby = this.nearby();
    const folders = new Set(names.slice(0, 50).flatMap((name) => folderHolding(name.slice(1, -1), nearby) ?? []));
    const example = [...folders]
      .slice(0, 4)
      .map((folder) => `-I ${folder}`)
      .join(' ');
    const cure = names.length === 1 ? 'add its folder with -I' : 'add their folders with -I';
    return example ? `${cure}, as in ${example}` : names.length === 1 ? cure : `${cure}, or use --compile-commands`;
  }

  noteOpened({ source, origin }: HeaderFile): void {
    if (origin === 'partial') this.partial.add(source.name);
    if (this.opened.has(source.name)) return;
    this.opened.add(source.name);
    if (origin === 'user') this.userFileCount++;
    if (!source.doubtfulSplice) return;
    this.warn({
      message: 'this backslash makes the next line part of a comment, as GCC reads it; your compiler may not',
      place: source.doubtfulSplice,
      help: 'remove it; if it is half of a character in Shift JIS or the like, save the file as UTF-8',
    });
  }

  noteLacking(macros: readonly string[], header: string): void {
    for (const macro of macros) this.lacking.set(macro, header);
  }

  /** Told of `-U` and `#undef`. */
  noteUndefined(macro: string): void {
    this.undefinedOnPurpose.add(macro);
  }

  /** Why a macro that a condition finds undefined may be defined for the user's compiler, if it may. */
  doubtUndefined(name: Token, use: ConditionUse): Doubt | undefined {
    const { text } = name;
    this.testsCplusplus ||= text === '__cplusplus';
    if (use !== 'call' && this.undefinedOnPurpose.has(text)) return undefined;
    const doubt = (reason: string, help: string): Doubt => ({
      message: `${text} is taken as undefined, but ${reason}`,
      place: placeOf(name),
      help,
      macro: text,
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
    if (use === 'value' && /^_*BYTE_ORDER$/.test(text)) {
      return doubt('it is meant to tell the byte order', 'include <endian.h>, or define the macros with -D');
    }
    if (OF_ANOTHER_COMPILER.test(text)) return undefined;
    if (this.guesses.inDeclaration && this.userFileCount === 1) {
      const help = `if your build defines it, use -D, or --preinclude for the header that does; if not, say -U ${text}`;
      return doubt('the layout depends on it, and this header includes nothing that could define it', help);
    }
    // Names such as __USE_GNU are a C library's own, and would bury those of the user's build.
    if (text.startsWith('__')) return undefined;
    const quiet = this.quietDoubts.get(text) ?? { message: `${text} is undefined`, macro: text, isQuiet: true };
    this.quietDoubts.set(text, quiet);
    return quiet;
  }

  /** Adds the gaps to an error that they may have caused. */
  explain(error: StructdumpError): StructdumpError {
    const { code, message, place } = error;
    if (!EXPLAINED_CODES.includes(code) || /(?:missing|find the) include/.test(message)) return error;
    let cause = '';
    if (this.anyMissing) cause = `; the cause may be the missing include ${this.listMissing()}`;
    else if (this.partial.size > 0 && code === 'unknown-type') {
      cause = `; for ${this.abi.name}, only a part of ${listSome([...this.partial])} is built in`;
    }
    return new StructdumpError(code, message + cause, { place, help: this.headerToRead(message) ?? error.help });
  }

  private headerToRead(message: string): string | undefined {
    const match = ABOUT_A_NAME.exec(message);
    const name = match?.[1] ?? match?.[2];
    const path =
      name &&
      headerDefining(name, this.nearby(), (path) => [...this.opened].some((one) => resolve(one) === resolve(path)));
    return path && `${path} defines ${name}: read it first with --preinclude ${path}`;
  }

  private nearby(): string[] {
    const [main] = this.opened;
    return nearbyFolders(main, this.includeDirs);
  }

  private listMissing(): string {
    const [first, second] = this.missing.keys();
    const others = this.missing.size - 1;
    return others === 0 ? first : `${first} or ${others === 1 ? second : `${others} others`}`;
  }
}
