/** Reads the types of a saved schema, or of the preamble of a dump. */
import { Declarations, isDeclaration } from '../../schema/declarations.js';
import { sectionName } from '../../schema/resolve.js';
import { PORTABLE_TARGET } from '../../schema/schema.js';
import { type DeclarationLine, parseText } from '../../schema/syntax.js';
import type { Mutable } from '../../schema/type-copier.js';
import { isRecord, type RecordType, type TypeSource } from '../../schema/types.js';
import type { ByteSource } from '../../support/byte-source.js';
import { detectEncoding } from '../../support/encoding.js';
import { type Place, StructdumpError, withPlace } from '../../support/errors.js';
import { checkLimit, LIMITS } from '../../support/limits.js';
import { Preamble } from '../../text/read/preamble.js';
import { outermostAmong } from '../named-types.js';
import { addNote, damaged, NOTE_LINE, type Notes, SAVED_MARK, SAVED_VERSION } from './format.js';

export interface StoredSchema {
  readonly types: TypeSource;
  /** As `--type` takes it. Undefined where a saved schema holds several structs to choose from. */
  readonly type: string | undefined;
  readonly writtenSequence: string | undefined;
}

function textOf(file: ByteSource, size: number): string {
  const bytes = file.read(0, size);
  return new TextDecoder(detectEncoding(bytes).name).decode(bytes);
}

export function isStoredSchema(file: ByteSource): boolean {
  return /^(\s|#.*[\r\n])*%structdump\b/i.test(textOf(file, 4096));
}

export function noOffsetsError(): StructdumpError {
  return new StructdumpError('no-schema', 'a pack has no offsets or padding, so it gives no layout', {
    help: 'to-text prints its types first; for their layout in C, give the header, as in --schema types.h',
  });
}

/** A struct with no name is stored under that of its member, as `cfg.net`. Hints treat it as unnamed again. */
function forgetMadeUpNames(source: TypeSource): void {
  const types = source.names().flatMap((name) => (name.includes('.') ? (source.find(name) ?? []) : []));
  for (const record of types.filter(isRecord)) (record as Mutable<RecordType>).name = '';
}

class StoredLines {
  isOver = false;
  /** Set for a dump. It only checks the lines: a dump's types are taken before its hints are applied. */
  private preamble: Preamble | undefined;
  private isSaved = false;
  private type: string | undefined;
  private writtenSequence: string | undefined;
  private readonly declared: { line: DeclarationLine; place: Place; notes: Notes }[] = [];
  private readonly constants = new Map<string, bigint | undefined>();

  add(text: string, place: Place): void {
    if (/^(#|$)/.test(text) || this.addOwnLine(text)) return;
    if (!this.isSaved && /^[[~]/.test(text)) return void (this.isOver = true);
    const line = parseText('Line', place.excerpt ?? text);
    if (line.kind === 'version' && !this.isSaved && !this.preamble) this.preamble = new Preamble(line.version);
    else if (this.isSaved && !isDeclaration(line)) throw damaged('this line does not belong in a saved schema');
    else if (!this.isSaved && !this.preamble?.add(line, place)) this.isOver = true;
    if (!isDeclaration(line)) return;
    this.declared.push({ line, place, notes: {} });
    if (line.kind === 'types') {
      this.type = /^%\w+\s+((?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^#])*)/.exec(text)?.[1].trim();
      this.writtenSequence = line.written ?? undefined;
    }
    if (line.kind === 'enum') for (const { name, value } of line.values) this.addConstant(name, value);
  }

  finish(): StoredSchema {
    if (this.isSaved && !this.isOver) throw new StructdumpError('cut-short', 'this saved schema has no %end line');
    if (!this.isSaved && this.preamble === undefined) throw damaged('this text does not start with %structdump');
    this.preamble?.contents();
    const declarations = new Declarations();
    for (const { line, place, notes } of this.declared) declarations.add(line, place, notes);
    const source = declarations.source();
    if (source.target === PORTABLE_TARGET)
      throw this.isSaved ? damaged('the %target line is missing') : noOffsetsError();
    forgetMadeUpNames(source);
    const constants = [...this.constants].flatMap(([name, value]) => (value === undefined ? [] : { name, value }));
    const types: TypeSource = {
      ...source,
      // A root is stored under the name of its sections, but a rule may still name it as C++ does.
      find: (name) => source.find(/::|</.test(name) ? sectionName(name) : name),
      constant: (name) => this.constants.get(name),
      constants: (prefix) => constants.filter(({ name }) => name.startsWith(prefix)),
      outermost: () => outermostAmong(source, source.names()),
    };
    return { types, type: this.type, writtenSequence: this.writtenSequence };
  }

  /** Scoped enums may give one name different values, and then it has none. */
  private addConstant(name: string, value: bigint): void {
    this.constants.set(name, !this.constants.has(name) || this.constants.get(name) === value ? value : undefined);
  }

  /** Returns false for a line that a dump could have too. */
  private addOwnLine(text: string): boolean {
    if (text.startsWith(SAVED_MARK) && !this.isSaved && this.preamble === undefined) {
      const version = text.slice(SAVED_MARK.length).trim();
      if (version === `${SAVED_VERSION}`) return (this.isSaved = true);
      const message = `this saved schema has format version ${version}, but only ${SAVED_VERSION} is known`;
      throw new StructdumpError('version', message, { help: 'upgrade structdump' });
    }
    if (!this.isSaved) return false;
    const [note, constant] = [NOTE_LINE.exec(text), /^%constant +(\S+) *= *(-?\d{1,40})$/.exec(text)];
    if (note !== null) addNote(this.declared.at(-1)?.notes ?? {}, note[1], note[2]);
    else if (constant !== null) this.addConstant(constant[1], BigInt(constant[2]));
    else if (text === '%end') this.isOver = true;
    else return false;
    return true;
  }
}

export function readStoredSchema(file: ByteSource): StoredSchema {
  const lines = new StoredLines();
  let number = 0;
  // In UTF-16 a character takes two bytes.
  for (const match of textOf(file, 2 * LIMITS.schemaSize.most + 4096).matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const place = { file: file.name, line: ++number, excerpt: match[1] };
    try {
      checkLimit('schemaSize', match.index);
      lines.add(match[1].trim(), place);
    } catch (error) {
      throw withPlace(error, place);
    }
    if (lines.isOver) break;
  }
  try {
    return lines.finish();
  } catch (error) {
    throw withPlace(error, { file: file.name });
  }
}
