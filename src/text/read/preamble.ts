/** Reads the `%` lines at the start of a dump. */
import type { Contents, ImageFormat } from '../../binary/record-sink.js';
import { Declarations, isDeclaration } from '../../schema/declarations.js';
import { isPortable } from '../../schema/schema.js';
import type { BinaryKind, Line } from '../../schema/syntax.js';
import { type Place, StructdumpError } from '../../support/errors.js';
import { TEXT_VERSION } from '../format.js';

function fault(message: string): StructdumpError {
  return new StructdumpError('preamble', message, { help: 'the % lines are not for editing; make the dump again' });
}

export class Preamble {
  private readonly declarations = new Declarations();
  private kind: BinaryKind | undefined;
  private format: ImageFormat | undefined;

  constructor(version: number) {
    if (version >= 1 && version <= TEXT_VERSION) return;
    const newer = version > TEXT_VERSION ? `is newer than ${TEXT_VERSION}` : 'never existed';
    throw new StructdumpError('version', `this dump has format version ${version}, which ${newer}`, {
      help: 'upgrade structdump',
    });
  }

  /** Returns false for a line that does not belong to a preamble. */
  add(line: Line, place: Place): boolean {
    if (line.kind === 'kind') this.kind = line.name;
    else if (line.kind === 'format') this.format = { name: line.name, settings: new Map(line.settings) };
    else if (isDeclaration(line)) this.declarations.add(line, place);
    else return false;
    return true;
  }

  contents(): Contents {
    const { kind, format } = this;
    if (kind === undefined) throw fault('the %kind line is missing');
    if ((kind === 'image') !== (format !== undefined))
      throw fault('a %format line goes with %kind image, and only with that');
    const schema = this.declarations.toSchema();
    if ((kind === 'pack') !== isPortable(schema)) throw fault('a %target line goes with every kind but pack');
    return { kind, schema, format };
  }
}
