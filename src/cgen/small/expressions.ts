/** The code in a walk that works out counts and selectors. A lone member needs no 64-bit arithmetic. */
import type { Select } from '../../schema/hints/unions.js';
import { bitsLiteral } from '../c-text.js';
import { countTerms, operandCount, type Path, stackDepth, type Term } from '../terms.js';
import type { Leaves } from './leaves.js';
import { bitFieldAccess, capacityOf, type Pair, type Part, partAt } from './parts.js';

/** Lines of C, and then an expression that uses what they leave. */
export interface Computation {
  readonly lines: readonly string[];
  readonly value: string;
}

/** That of structdump_small_number. */
const LARGEST_SMALL_NUMBER = 32_767n;

export class Expressions {
  /** How many operands the walk's `sd_stack` must hold. */
  stackDepth = 0;

  /** `type` is the root's name in C. */
  constructor(
    private readonly type: string,
    private readonly leaves: Leaves,
  ) {}

  /** Undefined if the array has no count. One that is past its end fails with `status`. */
  count(array: Part | undefined, parent: Pair | undefined, status: 'RANGE' | 'GRAPH'): Computation | undefined {
    const terms = array && countTerms(array.node);
    if (terms === undefined || parent === undefined) return undefined;
    const [first] = terms;
    const { lines, value } =
      terms.length === 1 && first.kind === 'member'
        ? this.smallNumber(first.path, parent)
        : { lines: this.onStack(terms, parent), value: 'structdump_pop(sd_stack)' };
    return { lines, value: `structdump_count(sd_pass, ${value}, ${capacityOf(array)}, STRUCTDUMP_E_${status})` };
  }

  /** The index of the selected member. It may use the `int` that is named `spare`. */
  selection({ selector, cases }: Select, parent: Pair, spare: string): Computation {
    const choice = (test: (value: bigint) => string): string =>
      `${cases.map(({ value, arm }) => `${test(value)} ? ${arm} : `).join('')}STRUCTDUMP_NO_ARM`;
    if (cases.every(({ value }) => value >= 0n && value <= LARGEST_SMALL_NUMBER)) {
      const { lines, value } = this.smallNumber(selector, parent);
      return { lines: [...lines, `${spare} = ${value};`], value: choice((each) => `${spare} == ${each}`) };
    }
    const lines = this.onStack([{ kind: 'member', path: selector }], parent);
    return { lines, value: choice((each) => `STRUCTDUMP_IS(sd_stack[0], ${bitsLiteral(each)}, ${Number(each < 0n)})`) };
  }

  /** Its value is the index of a leaf. */
  private operand(path: Path, parent: Pair): Computation {
    const native = partAt(parent.native, path);
    const bits = bitFieldAccess(this.type, native, parent.native);
    return {
      lines: bits ? [bits.get] : [],
      value: `${this.leaves.add({ packed: partAt(parent.packed, path), native })}`,
    };
  }

  private smallNumber(path: Path, parent: Pair): Computation {
    const { lines, value } = this.operand(path, parent);
    return { lines, value: `structdump_small_number(sd_pass, ${value})` };
  }

  /** Leaves the value in `sd_stack[0]`. */
  private onStack(terms: readonly Term[], parent: Pair): string[] {
    let depth = 0;
    this.stackDepth = Math.max(this.stackDepth, stackDepth(terms));
    return terms.flatMap((term) => {
      const slot = `&sd_stack[${(depth += 1 - operandCount(term)) - 1}]`;
      switch (term.kind) {
        case 'number':
          return `structdump_push_number(${slot}, ${bitsLiteral(term.value)}, ${Number(term.value < 0n)});`;
        case 'undefined':
          return [`structdump_push_number(${slot}, 0, 0);`, `(${slot})->state = STRUCTDUMP_UNDEFINED;`];
        case 'operator':
          return `structdump_apply(${slot}, '${term.symbol}');`;
        case 'packed':
          return `structdump_decode_packed(${slot});`;
        case 'numeral':
          return `structdump_push_digits(${slot}, sd_pass, ${this.operand(term.path, parent).value}, ${term.base});`;
        case 'member':
        case 'pointer': {
          const { lines, value } = this.operand(term.path, parent);
          return [...lines, `structdump_push_leaf(${slot}, sd_pass, ${value});`];
        }
      }
    });
  }
}
