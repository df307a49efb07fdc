/** The pragmas that bear on layout, and which were in force at each brace and enum. */
import type { Endian } from '../../schema/types.js';
import type { StructdumpError } from '../../support/errors.js';
import { type Abi, PACKINGS } from '../abi.js';
import type { Doubt } from '../doubts.js';
import type { Preprocessor } from '../preprocess/preprocessor.js';
import { errorAt, placeOf, type Token, tokenize } from '../tokens.js';

export interface PragmaState {
  readonly pack?: number;
  readonly order?: { readonly at: Token; readonly endian: Endian };
  /** Why no record can be laid out from here on. */
  readonly error?: StructdumpError;
  /** Why no enum can. */
  readonly enumError?: StructdumpError;
  /** Why records from here on may be laid out wrongly. */
  readonly doubt?: Doubt;
}

/** Other ways to change layout, and those of their operands that restore the default. */
const FOREIGN =
  /^(?:ms_struct|options?\s+align|align|(?:un)?pack(?!age)|(?:struct|member|nomember)_align|enum|bitfield|bit_order|reverse_bitfields|GCC\s+optimize.*(?:pack-struct|short-enums))/i;
const RESTORING = /\b(?:off|reset|default)\b/;

export class Pragmas {
  private state: PragmaState = {};
  private readonly pushed: { readonly label: string | undefined; readonly state: PragmaState }[] = [];
  /** The packings that Keil's `#pragma push` has saved. */
  private readonly saved: (number | undefined)[] = [];
  private readonly states = new WeakMap<Token, PragmaState>();

  constructor(
    private readonly abi: Abi,
    private readonly preprocessor: Preprocessor,
  ) {}

  /** The next token that is not a pragma. */
  next(): Token | undefined {
    let token = this.preprocessor.next();
    for (; token?.kind === 'pragma'; token = this.preprocessor.next()) this.obey(token);
    if (token?.text !== '{' && token?.text !== '}' && token?.text !== 'enum') return token;
    // A macro may use one argument many times, so each brace needs an identity of its own.
    const brace = { ...token };
    this.preprocessor.budget.spend(3, token);
    this.states.set(brace, this.state);
    return brace;
  }

  at(brace: Token): PragmaState {
    return this.states.get(brace) ?? this.state;
  }

  doubtFromHere(doubt: Doubt): void {
    this.state = { ...this.state, doubt: this.state.doubt ?? doubt };
  }

  private obey(at: Token): void {
    const text = at.text.slice('#pragma '.length);
    const order = /^scalar_storage_order\s+(big|little|default)/.exec(text)?.[1];
    if (order) {
      this.state = { ...this.state, order: order === 'big' || order === 'little' ? { at, endian: order } : undefined };
    } else if (/^pack\b/.test(text)) this.pack(tokenize(text.slice('pack'.length), at.source, at.offset), at);
    else if (text === 'push') this.saved.push(this.state.pack);
    else if (text === 'pop' && this.saved.length > 0 && this.saved.pop() !== this.state.pack) {
      const message = 'compilers disagree on whether #pragma pop restores the packing';
      this.state = {
        ...this.state,
        error: errorAt(at, 'unsupported', message, 'use #pragma pack(push) and pack(pop)'),
      };
    } else if (FOREIGN.test(text)) this.foreign(text, at);
  }

  private foreign(text: string, at: Token): void {
    const key = /enum/i.test(text) ? 'enumError' : 'error';
    const [word] = text.split(/\W/);
    const help = 'use #pragma pack or --short-enums, or an ELF file with debug information as the schema';
    if (!RESTORING.test(text)) {
      this.state = { ...this.state, [key]: errorAt(at, 'unsupported', `cannot lay out under ${at.text}`, help) };
    } else if (this.state[key]?.message.includes(`#pragma ${word}`)) this.state = { ...this.state, [key]: undefined };
  }

  private pack(written: readonly Token[], at: Token): void {
    // GCC alone takes a macro here as a label.
    const expands = this.abi.compiler !== 'gcc';
    const words = (expands ? this.preprocessor.expand(written) : written).map((token) => token.text);
    const match = /^\((?:(push|pop|show)(?:,([A-Za-z_]\w*))?(?:,(?=\d)|(?=\))))?(\d+|0x[\da-f]+)?[ul]*\)/i.exec(
      words.join(''),
    );
    const [, action, label, digits] = match ?? [];
    const pack = digits === undefined ? undefined : Number(digits);
    if (!match || (pack && !PACKINGS.includes(pack)) || (action === 'pop' && pack !== undefined && !expands)) {
      const note = expands ? '' : '; GCC expands no macros here';
      const help = `write pack(N), pack(push, N) or pack(pop), where N is one of ${PACKINGS.join(', ')}${note}`;
      this.state = { ...this.state, error: errorAt(at, 'header-syntax', `cannot read ${at.text}`, help) };
      return;
    }
    if (action === 'push') {
      this.pushed.push({ label, state: this.state });
      if (label !== undefined && pack === undefined) this.doubtLabel(label, at);
    } else if (action === 'pop') this.pop(label, at);
    if (pack !== undefined || action === undefined) this.state = { ...this.state, pack: pack || undefined };
  }

  private pop(label: string | undefined, at: Token): void {
    if (label !== undefined) this.preprocessor.budget.spend(this.pushed.length / 16, at);
    const index = label === undefined ? -1 : this.pushed.findLastIndex((entry) => entry.label === label);
    if (label !== undefined && index < 0 && this.abi.compiler !== 'gcc') return;
    const [entry] = this.pushed.splice(index);
    if (entry) this.state = { ...this.state, pack: entry.state.pack, doubt: entry.state.doubt };
  }

  private doubtLabel(label: string, at: Token): void {
    // MinGW's own headers do this, and rely on its having no effect.
    if (label === '_CRT_PACKING' || (/[a-z]/.test(label) && !this.preprocessor.macros.has(label))) return;
    this.doubtFromHere({
      message: `${label} is taken as a label, not as a packing, as ${this.abi.compiler} takes it here`,
      place: placeOf(at),
      help: 'if it stands for a number, write the number',
    });
  }
}
