/** Says what a JSON value or a CSV cell means for a member, as the literal that the text would have. It undoes `export/rows/`. */
import { isPlainValue } from '../export/pointees.js';
import { csvCell } from '../export/rows/strings.js';
import { partsOf } from '../export/values/strings.js';
import type { PointerField, RepeatField, RunField, ScalarField } from '../schema/fields.js';
import type { Span, Step, TextParts } from '../schema/syntax.js';
import type { Assign, Literal, NamedField } from '../text/read/assignable.js';
import { isBoxed } from '../text/read/draft-assignment.js';
import type { Leniency } from '../text/read/leniency.js';
import { takesCharacter, takesFlags, takesFraction, takesText } from '../text/read/member-forms.js';
import { type Cell, type Datum, pointerPart } from './datum.js';
import { JsonParser } from './json/parser.js';
import { bytesLiteral, literalFor, parsedLiteral, refusedLiteral } from './literals.js';
import { type NumberSpelling, SHORTENED } from './numbers.js';

/** A value that went to one member. Without a field, it was dropped. */
export interface Use {
  readonly datum: Datum;
  field?: NamedField;
  base: number;
  path: string;
}

export interface DatumContext {
  readonly leniency: Leniency;
  readonly numbers: NumberSpelling;
  readonly isLinked: boolean;
  /** What a reference starts with. */
  readonly sigil: string;
}

/** U+FFFD comes before the hex digits of a unit that is part of no character. Doubled, it stands for itself. */
function unmarked(text: string, size: number): TextParts {
  if (!/[\ud800-\udfff\ufffd]/.test(text)) return [text];
  return text.split(new RegExp(`\ufffd(\ufffd|[0-9a-f]{${2 * size}})`)).flatMap((part, index) => {
    if (index % 2 === 0) return partsOf(part, size);
    return part === '\ufffd' ? part : parseInt(part, 16);
  });
}

/** Without the apostrophe that keeps a spreadsheet from running it. One that guards nothing is part of the text. */
function unguarded({ text }: Cell): string {
  return text.startsWith("'") && csvCell(text.slice(1)).startsWith(`"'`) ? text.slice(1) : text;
}

function describe(datum: Datum): string {
  if (datum.kind === 'array' || datum.kind === 'object') return `an ${datum.kind}`;
  if (datum.kind === 'null') return 'null';
  return datum.kind === 'string' ? JSON.stringify(datum.text) : datum.text || 'an empty cell';
}

export class DatumReader {
  /** What an error is about. */
  current: Span | undefined;
  /** Undefined once a value has come from inside a cell, where spans count from another place. */
  uses: Use[] | undefined = [];

  constructor(private readonly context: DatumContext) {}

  /** Passes on each value in the datum, with the path that leads to it. */
  feed(datum: Datum, steps: readonly Step[], assign: Assign, place: Span = datum): void {
    if (datum.kind === 'object' && (pointerPart(datum, '@address') ?? pointerPart(datum, '@to')) === undefined) {
      for (const { name, value } of datum.members) this.feed(value, [...steps, name.text], assign, name);
      return;
    }
    const use: Use = { datum, base: 0, path: '' };
    this.uses?.push(use);
    const isInFile = this.uses !== undefined || datum.kind === 'cell';
    if (isInFile) this.current = place;
    assign(steps, (field, { base, path }) => {
      [use.field, use.base, use.path] = [field, base, path];
      if (isInFile) this.current = datum;
      return this.literal(datum, field, path);
    });
  }

  /** For a value that is no member's. */
  ignore(datum: Datum): void {
    this.uses?.push({ datum, base: 0, path: '' });
  }

  literal(datum: Datum, field: NamedField, path: string): Literal {
    if (field.kind === 'scalar') return this.scalar(datum, field, path);
    return field.kind === 'pointer' ? this.pointer(datum, field, path) : this.array(datum, field, path);
  }

  private text(datum: Datum, kind: 'string' | 'character', size: number, path: string): Literal | undefined {
    if (datum.kind !== 'string' && datum.kind !== 'cell') return undefined;
    const text = datum.kind === 'cell' ? unguarded(datum) : datum.text;
    if (datum.kind === 'cell' && text.includes('+') && SHORTENED.test(text))
      this.context.leniency.tell(
        `${path} has text such as 1.23E+15, which a spreadsheet may have made of longer digits`,
      );
    const parts = text === '' && kind === 'character' ? [0] : unmarked(text, size);
    return literalFor({ kind, parts }, JSON.stringify(text));
  }

  private scalar(datum: Datum, field: ScalarField, path: string): Literal {
    const character = takesCharacter(field) ? this.text(datum, 'character', field.type.size, path) : undefined;
    if (character !== undefined) return character;
    if (datum.kind === 'array' && takesFlags(field)) {
      const names = datum.items.map((item) => ('text' in item ? item.text : '?'));
      return parsedLiteral(names.join(' | ') || '0');
    }
    if (!('text' in datum)) return refusedLiteral(describe(datum));
    const text = datum.text.trim();
    if (text === '') return takesFlags(field) ? parsedLiteral('0') : refusedLiteral(describe(datum));
    const { numbers } = this.context;
    return parsedLiteral(takesFraction(field) ? numbers.fraction(text, path) : numbers.integer(text, path));
  }

  private array(given: Datum, array: RunField | RepeatField, path: string): Literal {
    const text = takesText(array) ? this.text(given, 'string', array.stride, path) : undefined;
    if (text !== undefined) return text;
    const datum = this.jsonIn(given, /^\s*\[/);
    if (datum.kind === 'array') {
      const { items } = datum;
      const literal = literalFor({ kind: 'list', values: new Array(items.length) }, 'this array');
      return { ...literal, element: (index, assign) => this.feed(items[index], [], assign) };
    }
    const isBytes =
      array.kind === 'run' && array.form === 'bytes' && (datum.kind === 'string' || datum.kind === 'cell');
    return isBytes ? bytesLiteral(datum.text) : refusedLiteral(describe(datum));
  }

  private pointer(given: Datum, field: PointerField, path: string): Literal {
    const { follow } = field;
    const { isLinked, sigil } = this.context;
    if (given.kind === 'null' || (given.kind === 'cell' && given.text === '' && !given.isQuoted))
      return parsedLiteral('null');
    const isValue = isLinked && follow !== undefined && isPlainValue(follow.object);
    const datum = this.jsonIn(given, isValue ? /^\{"@(address|to)":.*"0x\w+"\}$/s : /^(\[|\{"@to":)/);
    const [to, tag] = [pointerPart(datum, '@to'), pointerPart(datum, '@tag')];
    if (to !== undefined && tag?.kind === 'string' && /^0x[0-9a-f]+$/.test(tag.text))
      return { ...this.pointer(to, field, path), tag: BigInt(tag.text) };
    const address = pointerPart(datum, '@address') ?? (isValue || datum.kind === 'array' ? undefined : datum);
    if (address !== undefined && 'text' in address) {
      const { text } = address;
      return parsedLiteral(text.startsWith(sigil) ? `@${text.slice(1)}` : text);
    }
    const target = follow?.plan.fields[0];
    if (follow === undefined || target?.path !== '' || target.kind === 'union') return refusedLiteral(describe(datum));
    // A pointer to a pointer is an array of one, so that a pointer to null differs from null.
    const isWrapped = target.kind === 'pointer' && datum.kind === 'array' && datum.items.length === 1;
    const literal = this.literal(isWrapped ? datum.items[0] : datum, target, path);
    if (!isBoxed(follow.object)) return literal;
    return { ...literal, node: { kind: 'boxed', value: literal.node, start: 0, end: literal.line.length } };
  }

  /** A cell holds JSON where a value has no fixed number of columns. */
  private jsonIn(datum: Datum, form: RegExp): Datum {
    if (datum.kind !== 'cell' || !form.test(datum.text)) return datum;
    const bytes = Buffer.from(datum.text);
    this.uses = undefined;
    this.current = datum;
    return new JsonParser(bytes, 0, bytes.length).whole();
  }
}
