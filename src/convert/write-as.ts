/** Puts what `from-text` makes into a container for a programmer or a loader, or into a C array. */
import type { Container, FormatSettings } from '../binary/image/containers/container.js';
import { CONTAINERS } from '../binary/image/containers/table.js';
import type { Contents, ImageFormat, LoadedSegment } from '../binary/record-sink.js';
import { ByteBuffer, type ByteSink } from '../support/byte-buffer.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { extname } from '../support/host.js';
import { hex } from '../support/words.js';

export interface WriteAsOptions {
  /** The name of a container, or `c`. By default, an image returns in its own and anything else as plain bytes. */
  readonly as?: string;
  /** The address of the first byte. */
  readonly base?: bigint;
  readonly family?: number;
  /** The name of the file that is written, if it has one. */
  readonly path?: string;
  readonly warn: Warn;
}

const C_ARRAY = 'c';
const BYTES_PER_LINE = 12;

export const WRITE_AS_CHOICES: readonly string[] = [...CONTAINERS.map(({ name }) => name), C_ARRAY];

function usage(message: string, help: string): StructdumpError {
  return new StructdumpError('usage', message, { help });
}

function containerFor(name: string | undefined): Container | undefined {
  return CONTAINERS.find((container) => container.name === name);
}

/** A programmer would refuse the file, or worse. `format` names what it holds, and is undefined for plain bytes. */
export function warnOfWrongName(path: string | undefined, format: string | undefined, warn: Warn): void {
  const extension = extname(path ?? '')
    .slice(1)
    .toLowerCase();
  const promised = CONTAINERS.find(({ extensions }) => extensions.includes(extension));
  if (promised === undefined || promised.name === format) return;
  const held = format === C_ARRAY ? 'a C array' : (containerFor(format)?.title ?? 'raw bytes');
  warn({
    message: `${path} is named like ${promised.title}, but holds ${held}`,
    help: `for ${promised.title}, use from-text with --as ${promised.name} and --base ADDRESS`,
  });
}

function writeCArrays(segments: readonly LoadedSegment[], type: string, output: ByteSink): void {
  const stem = `${type.replace(/\W/g, '_')}_bytes`;
  for (const [index, { address, bytes }] of segments.entries()) {
    const name = segments.length === 1 ? stem : `${stem}_${index + 1}`;
    const remark = address === 0n && segments.length === 1 ? '' : `/* At ${hex(address, 8)}. */\n`;
    output(Buffer.from(`${index > 0 ? '\n' : ''}${remark}const unsigned char ${name}[${bytes.length}] = {\n`));
    for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
      const numbers = Array.from(bytes.subarray(at, at + BYTES_PER_LINE), (byte) => `${hex(byte, 2)},`);
      output(Buffer.from(`    ${numbers.join(' ')}\n`));
    }
    output(Buffer.from('};\n'));
  }
}

export class WriteAs {
  private readonly held = new ByteBuffer();
  private contents: Contents | undefined;
  private image: { readonly segments: readonly LoadedSegment[]; readonly format: ImageFormat } | undefined;
  /** For the request that binds the text. Undefined where an image stays in its own container. */
  readonly takeImage: ((segments: readonly LoadedSegment[], format: ImageFormat) => void) | undefined;

  constructor(private readonly options: WriteAsOptions) {
    const { as, base, family } = options;
    if (as === undefined && base !== undefined)
      throw usage(
        'plain bytes have no address, so --base needs --as',
        `add --as, with one of ${WRITE_AS_CHOICES.join(', ')}`,
      );
    if (family !== undefined && !containerFor(as)?.namesFamily) {
      const names = CONTAINERS.filter(({ namesFamily }) => namesFamily).map(({ name }) => name);
      throw usage(`--family is for --as ${names.join(' and ')}`, 'leave it out');
    }
    this.takeImage = as === undefined ? undefined : (segments, format) => (this.image = { segments, format });
  }

  /** Whether these contents come out as text, which a terminal can show. */
  isText({ format }: Contents): boolean {
    const name = this.options.as ?? format?.name;
    return name === C_ARRAY || containerFor(name)?.isText === true;
  }

  /** Returns where the bytes of these contents go: to `output`, or here to wait for `end`. */
  open(contents: Contents, output: ByteSink): ByteSink {
    const { as, path, warn } = this.options;
    if (this.contents === undefined) warnOfWrongName(path, as ?? contents.format?.name, warn);
    else if (as !== undefined && (contents.kind === 'image' || this.contents.kind === 'image'))
      throw usage('an image cannot be joined to another dump', 'convert them one by one');
    this.contents ??= contents;
    return as === undefined ? output : (bytes) => void this.held.append(bytes);
  }

  end(output: ByteSink): void {
    const { as, family, warn } = this.options;
    if (as === undefined) return;
    const segments = this.segments();
    if (segments.every(({ bytes }) => bytes.length === 0))
      throw usage(`the text has no record, so there is nothing to write as ${as}`, 'check that the text is whole');
    const container = containerFor(as);
    if (container === undefined) return writeCArrays(segments, this.contents?.schema.roots[0].name ?? '', output);
    const settings: FormatSettings = this.image?.format.settings ?? new Map();
    if (this.image?.format.name === as && family === undefined) return container.write({ segments, settings }, output);
    const start = settings.get('start') ?? settings.get('entry');
    container.write(container.create(segments, { start, family, warn }), output);
  }

  /** A flat image at 0 was read with no `--base`, so it has no address of its own either. */
  private segments(): readonly LoadedSegment[] {
    const { base } = this.options;
    const { segments = [{ address: 0n, bytes: this.held.contents() }], format } = this.image ?? {};
    if (base === undefined || base === segments[0].address) return segments;
    if (segments[0].address === 0n && containerFor(format?.name) === undefined)
      return [{ ...segments[0], address: base }];
    throw usage(
      `this image has its own addresses, from ${hex(segments[0].address)}, so --base does not apply`,
      'leave it out',
    );
  }
}
