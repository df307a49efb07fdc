/** Reads packs as they arrive, one frame at a time. */
import { parsePortable } from '../../schema/declarations.js';
import type { ObjectType } from '../../schema/fields.js';
import { objectTypesOf } from '../../schema/object-types.js';
import { ByteBuffer, type ByteConsumer } from '../../support/byte-buffer.js';
import { decodeText } from '../../support/encoding.js';
import { StructdumpError, type Warn, withPlace } from '../../support/errors.js';
import { checkLimit } from '../../support/limits.js';
import { plural } from '../../support/words.js';
import { Framer } from '../framing/framer.js';
import { RecordChecks } from '../record-checks.js';
import { comesAsGraphs, type OpenSink, type RecordSink } from '../record-sink.js';
import { crc32 } from './crc32.js';
import {
  CRC_SIZE,
  FRAME_HEADER_SIZE,
  OBJECT_HEADER_SIZE,
  PACK_HEADER_SIZE,
  PACK_MAGIC,
  PACK_VERSION,
  startsWithPackMagic,
} from './format.js';
import { FrameDecoder } from './frame.js';

interface OpenPack {
  readonly sink: RecordSink;
  readonly framer: Framer;
  readonly checks: RecordChecks;
  readonly decoder: FrameDecoder;
  readonly asGraphs: boolean;
  records: number;
}

export class PackReader implements ByteConsumer {
  private readonly pending = new ByteBuffer(1 << 16);
  /** The file offset of the first pending byte. */
  private position = 0;
  private state: 'header' | 'schema' | OpenPack = 'header';

  constructor(
    private readonly open: OpenSink,
    private readonly warn: Warn,
  ) {}

  write(bytes: Uint8Array): void {
    this.pending.append(bytes);
    let at = 0;
    try {
      for (let used; (used = this.state === 'header' ? this.readHeader(at) : this.readFrame(at)) > 0;) at += used;
    } catch (error) {
      throw withPlace(error, { offset: this.position + at });
    } finally {
      if (typeof this.state === 'object') this.state.sink.flush();
    }
    this.pending.consume(at);
    this.position += at;
  }

  skip(): number {
    return typeof this.state === 'object' && this.state.sink.isDone?.() ? Infinity : 0;
  }

  end(): void {
    const { state, pending } = this;
    if (typeof state === 'object' && state.sink.isDone?.()) return state.sink.end();
    if (state === 'header' && pending.length === 0 && this.position > 0) return;
    const where =
      typeof state === 'string'
        ? `in its ${state}`
        : `after ${plural(state.records, 'record')}${pending.length > 0 ? ', inside a frame' : ''}`;
    throw new StructdumpError('cut-short', `the pack is cut short ${where}`, {
      place: { offset: this.position },
      help: 'its writer stopped early, or the file was not copied whole',
    });
  }

  private damaged(what: string): StructdumpError {
    return new StructdumpError('bad-pack', `${what} is damaged: its CRC is wrong`, {
      help: 'get another copy; the records before it are sound',
    });
  }

  private readHeader(at: number): number {
    const { bytes, view, length } = this.pending;
    if (!startsWithPackMagic(bytes, at) && PACK_MAGIC.some((byte, i) => at + i < length && bytes[at + i] !== byte)) {
      throw new StructdumpError(
        'bad-pack',
        this.position + at === 0 ? 'this is not a pack' : 'what follows the end of the pack is not another pack',
      );
    }
    if (length - at < PACK_HEADER_SIZE) return 0;
    const version = view.getUint32(at + PACK_MAGIC.length, true);
    const isSound =
      crc32(view, at, at + PACK_HEADER_SIZE - CRC_SIZE) === view.getUint32(at + PACK_HEADER_SIZE - CRC_SIZE, true);
    if (version > PACK_VERSION) {
      throw new StructdumpError(
        'version',
        `this pack has format version ${version}, which is newer than ${PACK_VERSION}${isSound ? '' : ', or its header is damaged'}`,
        {
          help: 'upgrade structdump',
        },
      );
    }
    if (!isSound || version < 1) throw this.damaged('the header');
    this.state = 'schema';
    return PACK_HEADER_SIZE;
  }

  private readFrame(at: number): number {
    const { state } = this;
    const { view, length } = this.pending;
    if (length - at < FRAME_HEADER_SIZE) return 0;
    if (crc32(view, at, at + 4) !== view.getUint32(at + 4, true))
      throw this.damaged(`the length of ${this.frameName()}`);
    const size = view.getUint32(at, true);
    checkLimit(state === 'schema' ? 'schemaSize' : 'frameSize', size);
    const start = at + FRAME_HEADER_SIZE;
    const end = start + size;
    if (end + CRC_SIZE > length) return 0;
    if (crc32(view, start, end) !== view.getUint32(end, true)) throw this.damaged(this.frameName());
    if (typeof state === 'string') this.readSchema(start, end);
    else if (size > 0) this.readRecord(state, start, end);
    else this.close(state);
    return end + CRC_SIZE - at;
  }

  private frameName(): string {
    return typeof this.state === 'string' ? 'the schema' : `frame ${this.state.records + 1}`;
  }

  private readSchema(start: number, end: number): void {
    const lines = decodeText(this.pending.bytes.subarray(start, end), 'the schema of the pack').split('\n');
    const contents = { kind: 'pack', schema: parsePortable(lines.filter((line) => line !== '')) } as const;
    const decoder = new FrameDecoder(objectTypesOf(contents.schema).all);
    const [framer, checks] = [new Framer(contents.schema), new RecordChecks(false)];
    this.state = { sink: this.open(contents), framer, checks, decoder, asGraphs: comesAsGraphs(contents), records: 0 };
  }

  private readRecord(pack: OpenPack, start: number, end: number): void {
    const { pending } = this;
    const at = start + OBJECT_HEADER_SIZE;
    const type = pack.decoder.checkObject(pending, start, end);
    if (!pack.framer.allows(type)) throw unexpected(type);
    const { position } = this;
    const size = pending.view.getUint32(start + 4, true);
    // A lone object with no pointers has been checked in full; anything else is checked as a graph.
    const isPlain = type.plan.pointers.length === 0 && size === end - at;
    const graph = pack.asGraphs || !isPlain ? pack.decoder.decode(pending, start, end) : undefined;
    if (pack.checks.isNeededFor(type.plan)) pack.checks.check(type.plan, pending, at, size, { offset: position + at });
    if (graph !== undefined) graph.addressOf = (object) => BigInt(position + object.at);
    if (pack.asGraphs && graph !== undefined) pack.sink.graph(graph);
    else pack.sink.records(type, pending, at, size, 1, position + at);
    pack.framer.admit(type, pending, at, size);
    pack.records++;
  }

  private close(pack: OpenPack): void {
    const shortfall = pack.framer.shortfall();
    if (shortfall !== undefined) throw new StructdumpError('count-mismatch', shortfall);
    this.state = 'header';
    pack.sink.end();
    pack.checks.report(this.warn);
  }
}

function unexpected(type: ObjectType): StructdumpError {
  return new StructdumpError('bad-pack', `the type sequence of the pack allows no ${type.label} here`);
}
