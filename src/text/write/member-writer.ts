/** Writes the lines of one object, by the compiled route or by the plain one. */
import type { Bytes } from '../../binary/walk.js';
import type { Plan } from '../../schema/fields.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { canGenerateCode } from '../../support/generated-code.js';
import { type CompiledWriter, compileWriter } from '../fast/compile-writer.js';
import { type PointerWriter, WriterRuntime } from '../fast/writer-runtime.js';
import { formatAddress } from '../values/format.js';
import { type LineVisitor, visitLines } from '../values/lines.js';
import type { TextOutput } from './text-output.js';

export class MemberWriter {
  private readonly runtime: WriterRuntime;
  private readonly compiled = new Map<Plan, CompiledWriter>();
  private lastPlan: Plan | undefined;
  private lastWriter: CompiledWriter | undefined;
  private readonly visitor: LineVisitor;

  /** Without `pointers`, every pointer is a number. `isPlain` is for tests that compare the two routes. */
  constructor(
    out: TextOutput,
    private readonly isPlain: boolean,
    private readonly pointers?: PointerWriter,
  ) {
    const writer: PointerWriter = pointers ?? {
      isBlock: () => false,
      block: () => undefined,
      value: (field, base) => formatAddress(field, this.runtime.source.view, base),
    };
    this.runtime = new WriterRuntime(out, new ByteBuffer(0), writer);
    this.visitor = {
      line: (path, value, remark) => out.line(`${path} = ${value}${remark}`),
      pointer: (path, field, base) =>
        writer.isBlock(field, base)
          ? writer.block(field, base, path)
          : out.line(`${path} = ${writer.value(field, base)}`),
    };
  }

  /**
   * Returns false if the object has no hidden bytes. `prefix` is what its paths start with, as `items` in `items[0].qty`.
   * The compiled writer is kept by plan, so a plan that is once given a prefix must always be given one.
   */
  write(plan: Plan, source: Bytes, at: number, size: number, prefix: string): boolean {
    const { runtime } = this;
    runtime.source = source;
    if (this.isPlain || !canGenerateCode()) {
      visitLines(plan.fields, source, at, size - plan.size, prefix, this.visitor);
      return true;
    }
    const write = (plan === this.lastPlan && this.lastWriter) || this.writerFor(plan, prefix !== '');
    runtime.hidden = 0;
    runtime.prefix = prefix;
    write(runtime, at, plan.flexible === undefined ? 0 : ((size - plan.size) / plan.flexible.field.stride) | 0);
    return runtime.hidden !== 0;
  }

  private writerFor(plan: Plan, isPrefixed: boolean): CompiledWriter {
    let write = this.compiled.get(plan);
    if (write === undefined)
      this.compiled.set(plan, (write = compileWriter(plan, { isPrefixed, isLinked: this.pointers !== undefined })));
    this.lastPlan = plan;
    return (this.lastWriter = write);
  }
}
