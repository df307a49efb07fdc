/** All that `set` does, with no files or terminal: changes values, and nothing else but the checksums that cover them. */
import type { WrongChecksum } from '../binary/checksums.js';
import { faultOf } from '../binary/record-checks.js';
import type { Contents, OpenSink } from '../binary/record-sink.js';
import { blaming, warningAbout } from '../convert/blame.js';
import { type BinaryRequest, openBinaryFile } from '../convert/read-binary.js';
import { isOwnText, SNIFF_SIZE } from '../convert/sniff.js';
import { documentFrom } from '../document/document.js';
import { Gatherer } from '../document/gather.js';
import { ByteBuffer, type ByteSink } from '../support/byte-buffer.js';
import type { ByteSource } from '../support/byte-source.js';
import { StructdumpError, type Warn, type Warning } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import { hex } from '../support/words.js';
import type { Change, Selector } from './change.js';
import { parseArgument } from './changes/argument.js';
import { imageEditor, packEditor } from './document-editor.js';
import { Editing } from './editing.js';
import type { Editor } from './editor.js';
import type { Records } from './find-item.js';
import { rawEditor } from './raw/editor.js';
import { Picker } from './raw/picker.js';
import { textEditor } from './text/editor.js';

/** Small, since the records in a piece are read even where they could have been skipped. */
const PIECE_SIZE = 1 << 18;

export interface Edited {
  /** False where the new file is sure to be the same as the old. */
  readonly isChanged: boolean;
  /** Holds until the next edit of the file. */
  write(output: ByteSink): void;
}

function binaryEditor(file: ByteSource, request: BinaryRequest, selectors: readonly Selector[]): Editor {
  let picker: Picker | undefined;
  let gatherer: Gatherer | undefined;
  const open: OpenSink = (contents) => {
    if (contents.refusal !== undefined) throw contents.refusal;
    if (contents.kind === 'raw') return (picker = new Picker(contents, selectors));
    if (contents.kind === 'pack') checkLimit('frameSize', file.size);
    return (gatherer ??= new Gatherer(0)).open(contents);
  };
  const consumer = openBinaryFile(file, request, open);
  const room = new Uint8Array(Math.min(file.size, PIECE_SIZE));
  for (let at = 0; consumer !== undefined && at < file.size; at += PIECE_SIZE + (consumer.skip?.() ?? 0))
    consumer.write(file.read(at, PIECE_SIZE, room));
  consumer?.end();
  const { offset = 0, tail = false } = request;
  if (picker !== undefined) return rawEditor({ file, schema: picker.contents.schema, offset, tail }, picker);
  const document = documentFrom((gatherer ?? new Gatherer(0)).finish());
  return document.contents.kind === 'pack' ? packEditor(document) : imageEditor(document, file);
}

function repairWarning([{ path, stored }, ...others]: readonly WrongChecksum[]): Warning {
  const more = others.length > 0 ? `, like ${others.length} more` : '';
  return { message: `recomputed ${path}, which was wrong before this edit (${hex(stored)})${more}` };
}

/** A file that has been read, and can be edited again and again, each time from its old values. */
export class EditableFile {
  private readonly editor: Editor;
  /** Of wrong checksums. They wait for the edit, which may put them right. */
  private readonly held: Warning[] = [];
  private last: Editing | undefined;

  /** `selectors` are those of all the changes that will be made. */
  constructor(
    file: ByteSource,
    private readonly request: BinaryRequest,
    selectors: readonly Selector[],
  ) {
    const tell = warningAbout(file.name, request.warn);
    const warn: Warn = (warning) => {
      const { message, place, help } = warning;
      if (faultOf(warning) === 'expect') throw new StructdumpError('wrong-input', message, { place, help });
      if (faultOf(warning) === 'checksum') warningAbout(file.name, (each) => this.held.push(each))(warning);
      else tell(warning);
    };
    const isText = request.kind !== 'raw' && request.kind !== 'image' && isOwnText(file.read(0, SNIFF_SIZE));
    const reading = { ...request, warn };
    this.editor = blaming(file.name, () =>
      isText ? textEditor(file, reading) : binaryEditor(file, reading, selectors),
    );
  }

  /** A pack or a dump knows no constants, but a header may have been given beside it. */
  private readonly constant = (name: string): bigint | undefined =>
    this.contents.schema.constant(name) ??
    (/^(true|false)$/i.test(name) ? undefined : this.request.schema()?.types.constant(name));

  get records(): Records {
    return this.editor.records;
  }

  get contents(): Contents {
    return this.records.outline.contents;
  }

  get isText(): boolean {
    return this.editor.isText;
  }

  edit(changes: readonly Change[], warn: Warn): Edited {
    this.last?.undo();
    const editing = (this.last = new Editing(this.records, warn, this.constant));
    editing.apply(changes);
    const write = this.editor.finish(editing);
    const { repaired, edits } = editing;
    if (repaired.length > 0) warn(repairWarning(repaired));
    else this.held.forEach(warn);
    return {
      isChanged: this.isText || repaired.length > 0 || [...edits.values()].some((edit) => edit.isChanged),
      write,
    };
  }
}

/** `assignments` are as the command takes them. Returns the new file. */
export function editFile(file: ByteSource, assignments: readonly string[], request: BinaryRequest): Uint8Array {
  const changes = assignments.map(parseArgument);
  const editable = new EditableFile(
    file,
    request,
    changes.map(({ selector }) => selector),
  );
  const result = new ByteBuffer();
  editable.edit(changes, request.warn).write((bytes) => void result.append(bytes));
  return result.contents();
}
