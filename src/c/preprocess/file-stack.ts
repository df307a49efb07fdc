/** The file being read, and those that wait for it to end. */
import { limitError, LIMITS } from '../../support/limits.js';
import type { Budget } from '../budget.js';
import type { Source } from '../source.js';
import { placeOf, type Token } from '../tokens.js';
import type { Gaps } from './gaps.js';
import type { HeaderFile, IncludeName } from './includes.js';
import { type Doubts, OpenFile } from './open-file.js';
import type { PreprocessorInput } from './preprocessor.js';

/** What an include costs in steps: this much, and one more for each so many characters. */
const INCLUDE_COST = 100;
const CHARACTERS_PER_STEP = 32;

export class FileStack {
  current: OpenFile;
  /** Outermost first. */
  private readonly waiting: OpenFile[] = [];
  private readonly includedOnce = new Set<string>();
  /** The reading of the file whose types are wanted, once it has been opened. */
  private wanted: OpenFile | undefined;

  constructor(
    private readonly input: PreprocessorInput,
    private readonly gaps: Gaps,
    private readonly budget: Budget,
  ) {
    this.current = this.open(input.main);
    for (const file of input.preincludes.toReversed()) this.push(this.open(file));
  }

  get wantedSource(): Source | undefined {
    return this.wanted?.file.source;
  }

  find(name: IncludeName, next: boolean): HeaderFile | undefined {
    return this.input.includes.find(name, this.current.file, next, this.input.shortcut);
  }

  /** `directive` is the word `include`, `include_next` or `import`, and `operand` the first token after it. */
  include(name: IncludeName, directive: Token, operand: Token): void {
    const { current } = this;
    const { includes } = this.input;
    const file = this.find(name, directive.text === 'include_next');
    this.budget.spend(INCLUDE_COST, directive);
    // What a built-in header includes is laid at the user's own line.
    const written = current.file.source.isBuiltIn ? current.includedAt : operand;
    // A sketch gets the stand-in for Arduino.h with no line of its own, and is not to blame if the real one is missing.
    if (!file) return written && this.gaps.noteMissing(name, written);
    if (this.includedOnce.size > 0 && this.includedOnce.has(includes.identity(file))) return;
    if (directive.text === 'import') this.includedOnce.add(includes.identity(file));
    if (this.waiting.length >= LIMITS.includeDepth.most) throw limitError('includeDepth', placeOf(directive));
    this.budget.spend(file.source.text.length / CHARACTERS_PER_STEP, directive);
    this.push(this.open(file, written, current.doubts));
  }

  /** For `#pragma once`. */
  includeOnlyOnce(): void {
    this.includedOnce.add(this.input.includes.identity(this.current.file));
  }

  /** At the end of a file, goes back to the one that included it. False if there is no more to read. */
  pop(): boolean {
    const includer = this.current === this.wanted ? undefined : this.waiting.pop();
    this.current = includer ?? this.current;
    return includer !== undefined;
  }

  private push(file: OpenFile): void {
    this.waiting.push(this.current);
    this.current = file;
  }

  private open(file: HeaderFile, includedAt?: Token, doubts?: Doubts): OpenFile {
    const { includes, main, header = main } = this.input;
    const opened = new OpenFile(file, includedAt, doubts);
    this.gaps.noteOpened(file);
    // A file that is read first may itself include the header. Then that reading is the one that counts.
    if (!this.wanted?.hasStarted && includes.isSame(file, header)) this.wanted = opened;
    return opened;
  }
}
