/** Looks at each record for a wrong checksum, an unexpected value or an impossible count, and warns once of each kind. */
import { compileExpression } from '../schema/evaluate.js';
import type { Plan } from '../schema/fields.js';
import type { Place, Warn, Warning } from '../support/errors.js';
import { hex, plural } from '../support/words.js';
import { recomputeChecksums, type WrongChecksum, wrongChecksums } from './checksums.js';
import { spellOperand } from './framing/formulas.js';
import { type Bytes, walkPaths } from './walk.js';

export const FIX_CHECKSUMS_HELP = 'after an edit, add --fix-checksums to recompute it';

/** `checksum` and `expect` mean that the file is damaged, or is another file than it is taken for. */
export type Fault = 'checksum' | 'expect' | 'count';

export interface FaultWarning extends Warning {
  readonly fault: Fault;
}

export function faultOf(warning: Warning): Fault | undefined {
  return (warning as Partial<FaultWarning>).fault;
}

const HELP: Readonly<Record<Fault, string>> = {
  checksum:
    'if the values are right, structdump set on any one of them recomputes it; if the hint may be wrong, try structdump suggest',
  expect: 'this may be another kind of file, or another version; check --type, --target and --offset',
  count: 'check the count= hint; the record may be damaged, or was never written',
};

/** Each value that is not the one expected, and each count that its array cannot hold. */
export function unsoundValues(plan: Plan, view: DataView, at: number, size: number): FaultWarning[] {
  const found: FaultWarning[] = [];
  walkPaths(plan.checked, view, at, size - plan.size, '', (field, base, path, length) => {
    if ('expect' in field && field.expect?.holds(view, base) === false) {
      const { actual, value } = field.expect;
      const expected = compileExpression(value, () => () => undefined)(undefined, 0);
      const message = `unexpected value: ${path} is ${spellOperand(actual(view, base))}, but expect= says ${spellOperand(expected)}`;
      found.push({ fault: 'expect', message, help: HELP.expect });
    }
    const count = 'count' in field ? field.count?.evaluate(view, base) : undefined;
    if ('count' in field && field.count !== undefined && count !== BigInt(length)) {
      const message = `${field.count.text} is ${count}, but ${path} has room for ${field.length}, so ${plural(length, 'element')} ${length === 1 ? 'is' : 'are'} shown`;
      found.push({ fault: 'count', message, help: HELP.count });
    }
  });
  return found;
}

export class RecordChecks {
  private readonly found = new Map<Fault, { readonly first: FaultWarning; count: number }>();

  /** With `fixesChecksums`, they are recomputed in place of being checked. */
  constructor(private readonly fixesChecksums: boolean) {}

  get hasFaults(): boolean {
    return this.found.size > 0;
  }

  isNeededFor({ checksums, checked }: Plan): boolean {
    return checksums.length > 0 || checked.length > 0;
  }

  check(plan: Plan, source: Bytes, at: number, size: number, place: Place): void {
    if (plan.checked.length > 0)
      for (const warning of unsoundValues(plan, source.view, at, size)) this.note({ ...warning, place });
    if (plan.checksums.length === 0) return;
    if (this.fixesChecksums) recomputeChecksums(plan, source, at, size);
    else for (const wrong of wrongChecksums(plan, source, at, size)) this.noteWrong(wrong, place);
  }

  noteWrong({ path, stored, computed }: WrongChecksum, place: Place): void {
    const message = `wrong checksum: ${path} is ${hex(stored)}, but what it covers gives ${hex(computed)}`;
    this.note({ fault: 'checksum', message, place });
  }

  report(warn: Warn, checksumHelp = HELP.checksum): void {
    for (const { first, count } of this.found.values()) {
      const others = count > 1 ? `, and ${count - 1} more like it` : '';
      warn({ help: checksumHelp, ...first, message: first.message + others });
    }
  }

  private note(warning: FaultWarning): void {
    const known = this.found.get(warning.fault);
    if (known === undefined) this.found.set(warning.fault, { first: warning, count: 1 });
    else known.count++;
  }
}
