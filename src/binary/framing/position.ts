/** Keeps track of where in the type sequence the next record of a file stands. */
import { formatVersion } from '../../schema/describe.js';
import { isTrue } from '../../schema/evaluate.js';
import type { Schema } from '../../schema/schema.js';
import { isOnce, ONCE, type SequenceItem, spellItems } from '../../schema/sequence.js';
import { viewOf } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { type Formula, type Formulas, spellOperand } from './formulas.js';
import { Rule } from './rule.js';

/** These formulas read earlier records only. */
const NO_BYTES = viewOf(new Uint8Array(0));

/** An item of the sequence: a group, which has `children`, or records, which have `rules`. */
export class Step {
  readonly children: Step[] = [];
  rules: readonly Rule[] = [];
  /** The next in its group. */
  next: Step | undefined;
  count: Formula | undefined;
  until: Formula | undefined;
  /** The type of its records, if they are all of it and of one size, so that many can be taken at once. */
  uniformRule: Rule | undefined;
  /** The byte of erased space, where there may be some. */
  erased: number | undefined;
  /** The size of a slot, where its records are alike in size and may be erased. */
  erasedSlot: number | undefined;
  /** How many times it is due, of which `remaining` are still to come. Infinity where that is not known. */
  total = 0;
  remaining = 0;
  /** Counts the times that a group has been gone through. */
  round = 0;
  /** How far the file had got when this round began. */
  roundStart = 0;

  /** `order` counts the steps as they are written. */
  constructor(
    readonly item: SequenceItem,
    readonly parent: Step | undefined,
    readonly order: number,
    /** How many times it is due where no formula says. */
    readonly usualCount: number,
  ) {}

  get name(): string {
    return this.item.kind === 'group'
      ? `(${spellItems(this.item.items, false)})`
      : this.rules.map(({ type }) => type.label).join('|');
  }
}

export class Position {
  /** A group around the whole sequence. */
  readonly top: Step;
  readonly steps: Step[] = [];
  /** The records that are due; undefined once the sequence is complete. */
  step: Step | undefined;
  /** Why no record can follow, though the sequence is not complete. */
  fault: StructdumpError | undefined;
  /** Bytes taken so far. */
  offset = 0;

  /** `bareCount` is how many records a lone type name stands for. */
  constructor(
    private readonly schema: Schema,
    private readonly formulas: Formulas,
    private readonly bareCount: number,
  ) {
    this.top = this.build({ kind: 'group', items: schema.sequence, repetition: ONCE }, undefined);
    for (const { rules } of this.steps) for (const rule of rules) rule.latest = formulas.latest.get(rule.record);
    this.enter(this.top);
  }

  /** Moves past `count` records of the current step. */
  advance(count: number): void {
    const step = this.step as Step;
    if (!this.repeats(step, count)) this.enter(step, true);
  }

  /** Moves past erased space, which begins no round: the data may still end after it. */
  passErased(size: number): void {
    for (let { step } = this; step !== undefined; step = step.parent)
      if (step.roundStart === this.offset && this.step?.erasedSlot === undefined) step.roundStart += size;
    this.offset += size;
  }

  /** Whether the data may end here. */
  mayEnd(): boolean {
    const { step } = this;
    for (let each = step; each !== undefined; each = each.parent) {
      if (each.remaining === Infinity && each.until === undefined)
        return each === step || each.roundStart === this.offset;
    }
    return step === undefined;
  }

  /** Whether it stands inside something that runs to the end of the data, or to a sentinel. */
  isInRun(): boolean {
    let { step } = this;
    while (step !== undefined && step.remaining !== Infinity) step = step.parent;
    return step !== undefined;
  }

  /** Whether `--tail` may end the records here. A plain count of plain records must be met, as that is easy to mend. */
  mayBreakOff(): boolean {
    if (this.step === undefined) return this.fault !== undefined;
    return this.isInRun() || formatVersion(this.schema, 'dump') > 1;
  }

  /** What is still owed at the end of the data, as a phrase. */
  shortfall(): string | undefined {
    if (this.mayEnd()) return this.fault?.message;
    let step = this.step as Step;
    // Where nothing of a round has come, it is the group that falls short.
    while (step.parent?.parent !== undefined && step.parent.roundStart === this.offset && isOnce(step.item.repetition))
      step = step.parent;
    const { until, count, total, remaining, name } = step;
    if (until !== undefined) return `no ${name} ends the sequence: ${until.text} never holds`;
    const source = count === undefined || /^\d+$/.test(count.text) ? 'the type sequence' : count.text;
    return `${source} calls for ${total} of ${name}, but there ${total - remaining === 1 ? 'is' : 'are'} ${total - remaining}`;
  }

  private build(item: SequenceItem, parent: Step | undefined): Step {
    const { schema, formulas } = this;
    const { repetition } = item;
    const usualCount = { count: 1, bare: this.bareCount, all: Infinity, until: Infinity }[repetition.kind];
    const step = new Step(item, parent, this.steps.length, usualCount);
    this.steps.push(step);
    if ('expression' in repetition && !isOnce(repetition))
      step[repetition.kind] = formulas.compile(repetition.expression);
    if (item.kind === 'group') {
      for (const inner of item.items) step.children.push(this.build(inner, step));
      step.children.forEach((child, index) => (child.next = step.children[index + 1]));
      return step;
    }
    const rules = (step.rules = item.choices.map(
      (choice) => new Rule(schema, choice, item.choices.length > 1, formulas),
    ));
    const isAlone =
      parent?.parent === undefined ||
      (parent.item.kind === 'group' && parent.item.items.length === 1) ||
      !isOnce(repetition);
    const areAlike = rules.every(({ slotSize }) => slotSize === rules[0].slotSize);
    if (rules.length === 1 && rules[0].isUniform && step.until === undefined) step.uniformRule = rules[0];
    step.erased = rules.find(({ erased }) => erased !== undefined)?.erased;
    if (isAlone && areAlike && step.erased !== undefined) step.erasedSlot = rules[0].slotSize;
    return step;
  }

  /** Counts off rounds of the step, and says whether more are due. */
  private repeats(step: Step, count: number): boolean {
    step.remaining -= count;
    step.round += count;
    if (step.until !== undefined && isTrue(step.until.evaluate(NO_BYTES, 0))) step.remaining = 0;
    return step.remaining > 0;
  }

  /** Goes to the first records that are due from `step` on, or with `isDone`, after it. */
  private enter(step: Step, isDone = false): void {
    this.step = undefined;
    for (;;) {
      if (!isDone) {
        step.total = step.remaining = this.countOf(step);
        step.roundStart = this.offset;
        isDone = step.remaining === 0;
        if (isDone) continue;
        if (step.children.length === 0) return void (this.step = step);
        step = step.children[0];
      } else if (step.next !== undefined) {
        step = step.next;
        isDone = false;
      } else if (step.parent === undefined) return;
      else if (this.repeats((step = step.parent), 1)) {
        if (step.roundStart === this.offset) return void (this.fault = this.emptyRound(step));
        step.roundStart = this.offset;
        step = step.children[0];
        isDone = false;
      }
    }
  }

  private countOf(step: Step): number {
    const { count } = step;
    if (count === undefined) return step.usualCount;
    const value = count.evaluate(NO_BYTES, 0);
    if (typeof value === 'number' && value >= 0) return value;
    const spelled = typeof value === 'bigint' ? value : spellOperand(value);
    throw new StructdumpError(
      'count-mismatch',
      `${count.text} is ${spelled}, which cannot be a count of ${step.name}`,
      {
        help: 'check --target, --endian and --offset',
      },
    );
  }

  private emptyRound(group: Step): StructdumpError {
    const formulas = this.steps
      .filter((step) => step.parent === group)
      .flatMap(({ count, rules }) => [count, ...rules.flatMap(({ size, length }) => [size, length])]);
    const values = new Set(formulas.flatMap((each) => (typeof each === 'object' ? each.operands(NO_BYTES, 0) : [])));
    const cause = values.size > 0 ? `, with ${[...values].join(', ')}` : '';
    return new StructdumpError(
      'count-mismatch',
      `the group ${group.name} takes no bytes${cause}, so it cannot repeat`,
      {
        help: 'check --type, and the lengths in the group',
      },
    );
  }
}
