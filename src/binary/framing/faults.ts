/** The errors of framing. Each gives the values that decided; whoever reads or writes adds the place. */
import type { Operand } from '../../schema/evaluate.js';
import type { ObjectType } from '../../schema/fields.js';
import { StructdumpError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { hex, plural } from '../../support/words.js';
import { type Formula, spellOperand } from './formulas.js';
import type { Step } from './position.js';
import type { Rule } from './rule.js';

function valuesOf(formulas: readonly Formula[], view: DataView, at: number): string {
  return [...new Set(formulas.flatMap((formula) => formula.operands(view, at)))].join(', ');
}

/** As in `len+2 is 3, with len = 1`. */
export function spellResult(formula: Formula, view: DataView, at: number): string {
  const values = valuesOf([formula], view, at);
  const result = `${formula.text} is ${spellOperand(formula.evaluate(view, at))}`;
  return values === '' || values.startsWith(`${formula.text} = `) ? result : `${result}, with ${values}`;
}

function spellConditions({ type, conditions }: Rule): string {
  return `${type.label} needs ${conditions.map(({ text }) => text).join(' && ')}`;
}

function cureFor(formula: Formula, wanted: number): string {
  const solution = formula.solve(wanted);
  return solution === undefined ? `make ${formula.text} come to ${wanted}` : `the right length is ${solution}`;
}

export function noChoice({ rules }: Step, view: DataView, at: number, number: number): StructdumpError {
  const values = valuesOf(
    rules.flatMap(({ conditions }) => conditions),
    view,
    at,
  );
  return new StructdumpError('no-choice', `no type fits record ${number}, which has ${values}`, {
    help: `${rules.map(spellConditions).join('; ')}`,
  });
}

export function impossibleSize(
  rule: Rule,
  formula: Formula,
  value: Operand | undefined,
  view: DataView,
  at: number,
  number: number,
): StructdumpError {
  const what = formula === rule.size ? 'size' : 'length';
  return new StructdumpError(
    'count-mismatch',
    `${spellResult(formula, view, at)}, which cannot be the ${what} of record ${number}, a ${rule.type.label}`,
    {
      help: `${value === undefined ? 'it must have a result' : `a record holds 0 to ${LIMITS.recordSize.most} bytes`}; check the hint, --target and --endian`,
    },
  );
}

export function tooSmall(
  rule: Rule,
  size: number,
  needed: number,
  view: DataView,
  at: number,
  number: number,
): StructdumpError {
  const formula = rule.size as Formula;
  const needs =
    needed === Infinity ? `holds no end of ${rule.plan.flexible?.field.path}` : `needs ${plural(needed, 'byte')}`;
  return new StructdumpError(
    'count-mismatch',
    `${spellResult(formula, view, at)}, but record ${number}, a ${rule.type.label}, ${needs}`,
    {
      help:
        needed === Infinity || /^\d+$/.test(formula.text)
          ? 'check the size= hint'
          : `${cureFor(formula, needed)}; or, if a record may end after ${plural(size, 'byte')}, give that form a type of its own, or its array a count=`,
    },
  );
}

export function wrongSize(rule: Rule, given: number, size: number, view: DataView, at: number): StructdumpError {
  const formula = rule.size as Formula;
  const message = `${spellResult(formula, view, at)}, but this ${rule.type.label} has ${plural(size, 'byte')}, not ${given}`;
  return new StructdumpError('count-mismatch', message, { help: cureFor(formula, size) });
}

export function wrongLength(
  { type, plan }: Rule,
  formula: Formula,
  length: number,
  view: DataView,
  at: number,
): StructdumpError {
  const body = `${type.label}.${plan.flexible?.field.path} has ${plural(length, 'element')}`;
  return new StructdumpError('count-mismatch', `${spellResult(formula, view, at)}, but ${body}`, {
    help: cureFor(formula, length),
  });
}

export function notDue(type: ObjectType, due: readonly ObjectType[], shortfall: string | undefined): StructdumpError {
  const wanted =
    due.length === 0 ? 'the type sequence has ended' : `a ${due.map(({ label }) => `[${label}]`).join(' or ')} is due`;
  return new StructdumpError('wrong-section', `a [${type.label}] cannot start a record here: ${shortfall ?? wanted}`, {
    help: 'records must follow --type and its counts; an object that a pointer leads to needs an @id, and --kind pack',
  });
}

export function readsAsOther(rule: Rule, chosen: Rule | undefined, view: DataView, at: number): StructdumpError {
  const values = valuesOf([...rule.conditions, ...(chosen?.conditions ?? [])], view, at);
  const fate = chosen === undefined ? 'could not be read back' : `would be read back as a ${chosen.type.label}`;
  const cause = rule.conditions.length > 0 ? spellConditions(rule) : `${chosen?.type.label} comes first in the choice`;
  return new StructdumpError(
    'no-choice',
    `this ${rule.type.label} ${fate}${values === '' ? '' : `, as it has ${values}`}`,
    { help: cause },
  );
}

export function looksErased({ type }: Rule, byte: number): StructdumpError {
  return new StructdumpError(
    'value-range',
    `this ${type.label} is all ${hex(byte, 2)}, so it would be read back as erased space`,
    {
      help: 'change a value, or leave the record out',
    },
  );
}

export function notErasable(due: readonly ObjectType[]): StructdumpError {
  const why = due.length === 0 ? 'the type sequence has ended' : `${due[0].label} has no erased= hint`;
  return new StructdumpError('wrong-section', `there can be no erased space here: ${why}`, {
    help: 'where a record was added, take its size off the ~erased line',
  });
}

export function partSlot({ erasedSlot }: Step): StructdumpError {
  return new StructdumpError(
    'count-mismatch',
    `the erased space before this record is not whole slots of ${plural(erasedSlot ?? 0, 'byte')}`,
  );
}
