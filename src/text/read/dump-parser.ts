/** Follows the parts of a text: each dump has a preamble, a body and `%end`, and hand-written text a body alone. */
import { type Line, parseText } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import type { ReaderRuntime } from '../fast/reader-runtime.js';
import { Body, type BodyLine, type BodyOptions } from './body.js';
import type { Bind } from './collector.js';
import { Preamble } from './preamble.js';

export interface ParserOptions extends BodyOptions {
  readonly bind: Bind;
}

function isBodyLine(line: Line): line is BodyLine {
  return ['section', 'assignment', 'hidden', 'segment', 'place', 'symbol'].includes(line.kind);
}

export class DumpParser {
  private state: 'start' | Preamble | Body | 'ended' = 'start';
  /** Whether a preamble has promised an `%end`. */
  isInDump = false;

  constructor(
    private readonly runtime: ReaderRuntime,
    private readonly options: ParserOptions,
  ) {}

  get body(): Body | undefined {
    return this.state instanceof Body ? this.state : undefined;
  }

  read(text: string, line: number): void {
    const syntax = parseText('Line', text);
    const { state } = this;
    if (syntax.kind === 'blank' || (state instanceof Preamble && state.add(syntax, { line, excerpt: text }))) return;
    if (syntax.kind === 'version' && typeof state === 'string') {
      this.state = new Preamble(syntax.version);
      this.isInDump = true;
    } else if (syntax.kind === 'version' && this.isInDump) throw cutShort('another dump starts before its %end line');
    else if (state === 'ended') {
      throw new StructdumpError('syntax', 'only another dump can follow %end', {
        help: 'move this line above the %end line',
      });
    } else if (isBodyLine(syntax)) this.openBody(syntax).read(syntax, text, line);
    else if (syntax.kind === 'end' && this.isInDump) {
      this.openBody().end();
      this.state = 'ended';
      this.isInDump = false;
    } else {
      const message = this.isInDump
        ? 'this line belongs before the first section'
        : 'a text with % lines must start with %structdump';
      throw new StructdumpError('preamble', message, {
        help: 'keep all of the % lines as they were, or remove them all and give --schema',
      });
    }
  }

  end(): void {
    if (this.isInDump) throw cutShort('it has no %end line');
    if (this.state !== 'ended') this.openBody().end();
  }

  private openBody(first?: BodyLine): Body {
    const { state, options } = this;
    if (state instanceof Body) return state;
    const dump = state instanceof Preamble ? state.contents() : undefined;
    const binding = options.bind(dump, first?.kind === 'section' ? first.label : undefined);
    return (this.state = new Body(binding, dump, this.runtime, options));
  }
}

export function cutShort(reason: string): StructdumpError {
  return new StructdumpError('cut-short', `the dump is cut short: ${reason}`, {
    help: 'the program that wrote it failed, or the file was not copied whole',
  });
}
