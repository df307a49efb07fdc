/** Tries every algorithm, sign, byte order and range on one member. */
import { type ChecksumAlgorithm, checksumAlgorithm } from '../../schema/checksum-algorithms.js';
import { bitsOf, type Instances, isLittle, type NamedMember, type Span } from '../instances.js';
import { allMethods, type Method, type Sign, signCost } from './methods.js';
import { type Bound, endsFor, offsetIn, startsFor } from './ranges.js';

/** About how many bytes the search in one struct may add up. In a large struct, this leaves out the less likely starts. */
const WORK = 1 << 24;
/** What one result costs, in the same unit. */
const WORK_OF_RESULT = 100;
/** Guesses come from this many records, so that one damaged record hides nothing. */
const PROBES = 3;
/** How many records of different checksums a guess is tested on. */
const MOST_TESTED = 32;
const COSTS = { swapped: 4, narrow: 3 };

export interface Guess {
  readonly algorithm: ChecksumAlgorithm;
  readonly from: Bound;
  readonly to: Bound;
  /** Whether it is stored in the other byte order than the member's. */
  readonly isSwapped: boolean;
  /** In bits, as in methods.ts. */
  readonly cost: number;
}

export interface TestedGuess extends Guess {
  readonly matches: number;
  /** How unlikely so good a match is by chance, with all that was tried allowed for. */
  readonly bits: number;
}

export class ChecksumSearch {
  private readonly little: boolean;
  /** Records that repeat a checksum add no evidence. */
  private readonly tested: Span[];
  private readonly zeroed = new Map<Span, Uint8Array>();

  constructor(
    private readonly instances: Instances,
    private readonly member: NamedMember,
  ) {
    this.little = isLittle(instances.reading, member);
    const distinct = [...new Map(instances.spans.map((span) => [this.stored(span, false), span])).values()];
    const step = Math.max(1, distinct.length / MOST_TESTED);
    this.tested = Array.from(
      { length: Math.min(distinct.length, MOST_TESTED) },
      (_, i) => distinct[Math.floor(i * step)],
    );
  }

  /** The best first. The work is shared among so many `suspects`. */
  run(suspects: number): TestedGuess[] {
    const { tested } = this;
    const probes = new Set(Array.from({ length: PROBES }, (_, i) => tested[Math.floor((i * tested.length) / PROBES)]));
    const guesses = new Map<string, Guess>();
    for (const probe of probes) this.guessFrom(probe, WORK / suspects / probes.size, guesses);
    return [...guesses.values()].flatMap((guess) => this.test(guess) ?? []).sort((a, b) => b.bits - a.bits);
  }

  holds({ algorithm, from, to, isSwapped }: Guess, span: Span): boolean {
    const [start, end] = [offsetIn(span, from) - span.at, offsetIn(span, to) - span.at];
    const computed = algorithm.compute(this.bytesOf(span), this.little !== isSwapped, start, end);
    return BigInt(computed) === this.stored(span, isSwapped);
  }

  private stored({ at }: Span, isSwapped: boolean): bigint {
    return bitsOf(this.instances.reading.heap, at, this.member, this.little !== isSwapped);
  }

  /** Inside its own range, a checksum counts as zero. */
  private bytesOf(span: Span): Uint8Array {
    const { offset, type } = this.member;
    const bytes =
      this.zeroed.get(span) ??
      new Uint8Array(this.instances.reading.heap.bytes.subarray(span.at, span.end)).fill(0, offset, offset + type.size);
    this.zeroed.set(span, bytes);
    return bytes;
  }

  /** What a method must give, before its sign, for the stored value to be its result. */
  private targetsOf({ algorithm, readsWords }: Method, probe: Span, isSwapped: boolean): Map<number | bigint, Sign> {
    const { width } = algorithm;
    const stored = this.stored(probe, isSwapped);
    if (width > this.member.type.size * 8 || stored >> BigInt(width) !== 0n) return new Map();
    const target = (value: bigint): number | bigint =>
      width > 32 ? BigInt.asUintN(width, value) : Number(BigInt.asUintN(width, value));
    const isSum = readsWords || algorithm.name.includes('sum');
    const signs: [bigint, Sign][] = [
      [~stored, '~'],
      ...(isSum ? [[-stored, '-'] as [bigint, Sign]] : []),
      [stored, ''],
    ];
    return new Map(signs.map(([value, sign]) => [target(value), sign]));
  }

  private guessFrom(probe: Span, work: number, guesses: Map<string, Guess>): void {
    const { instances, member } = this;
    const bytes = this.bytesOf(probe);
    const orders = member.type.size === 1 ? [false] : [false, true];
    const trials = allMethods()
      .flatMap((method) =>
        orders.map((isSwapped) => ({ method, isSwapped, targets: this.targetsOf(method, probe, isSwapped) })),
      )
      .filter(({ targets }) => targets.size > 0);
    const ends = endsFor(instances, member);
    const mostStarts = Math.max(2, work / (trials.length * (bytes.length + WORK_OF_RESULT * ends.length)));
    for (const from of startsFor(instances, member).slice(0, mostStarts)) {
      for (const { method, isSwapped, targets } of trials) {
        const running = method.algorithm.start(this.little !== isSwapped);
        let at = from.offset;
        for (const to of ends) {
          if (to.offset <= from.offset) continue;
          running.update(bytes, at, (at = Math.min(to.offset, bytes.length)));
          const sign = targets.get(running.finish());
          if (sign === undefined) continue;
          const name = sign + method.algorithm.name;
          const isNarrow = method.algorithm.width <= member.type.size * 4;
          const cost =
            method.cost +
            signCost(method.algorithm, sign) +
            from.cost +
            to.cost +
            (isSwapped ? COSTS.swapped : 0) +
            (isNarrow ? COSTS.narrow : 0);
          const algorithm = sign === '' ? method.algorithm : signed(name);
          guesses.set(`${name} ${from.offset} ${to.offset} ${isSwapped}`, { algorithm, from, to, isSwapped, cost });
        }
      }
    }
  }

  private test(guess: Guess): TestedGuess | undefined {
    const { tested } = this;
    let [matches, misses, bits] = [0, 0, -guess.cost];
    for (const span of tested) {
      if (this.holds(guess, span)) {
        matches++;
        const orders = guess.algorithm.width === this.member.type.size * 8 ? [false, true] : [guess.isSwapped];
        bits += Math.min(...orders.map((order) => surprise(this.stored(span, order), guess.algorithm.width)));
      } else if (++misses > matches + 2) return undefined;
    }
    // A damaged record could have been any of them.
    return matches > misses ? { ...guess, matches, bits: bits - misses * (2 + Math.log2(tested.length)) } : undefined;
  }
}

const signedAlgorithms = new Map<string, ChecksumAlgorithm>();

function signed(name: string): ChecksumAlgorithm {
  const algorithm = signedAlgorithms.get(name) ?? checksumAlgorithm(name);
  signedAlgorithms.set(name, algorithm);
  return algorithm;
}

/** Sums of small values are small, and meet small values far more often than random ones do. So do their negatives. */
function surprise(stored: bigint, width: number): number {
  const value = BigInt.asIntN(width, stored);
  const magnitude = value < 0n ? ~value : value;
  return magnitude === 0n ? 0 : Math.min(width, magnitude.toString(2).length + 2);
}
