/** `scale=` and `bias=`: a number that is shown as stored × scale + bias. All is done in exact fractions. */
import type { MemberHints } from '../hints.js';
import type { ValueNode } from '../syntax.js';
import type { FixedPoint, Reading, ValueStyle } from '../value-style.js';
import { ALWAYS, badHint, type MemberHint } from './hint.js';

/** The denominator is positive. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Shown as `(stored × step + start) / denominator`. */
export interface ScaleStyle extends ValueStyle<'scale'> {
  readonly step: bigint;
  readonly start: bigint;
  readonly denominator: bigint;
}

/** Past this, an exponent would only make the arithmetic slow. */
const MOST_EXPONENT = 400;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function reduced(numerator: bigint, denominator: bigint): Fraction {
  let [a, b] = [magnitude(numerator), magnitude(denominator)];
  while (b !== 0n) [a, b] = [b, a % b];
  return { numerator: (denominator < 0n ? -numerator : numerator) / a, denominator: magnitude(denominator) / a };
}

/** Reads `-21.5`, `1e-3` or `0x100`. The denominator tells how many places were written. */
function fractionOf(text: string): Fraction {
  const sign = text.startsWith('-') ? -1n : 1n;
  const digits = text.replace(/^[+-]/, '');
  if (/^0[xbo]/i.test(digits)) return { numerator: sign * BigInt(digits), denominator: 1n };
  const [, whole, places = '', exponent = '0'] = /^(\d*)\.?(\d*)(?:e([+-]?\d+))?/i.exec(digits) as string[];
  const power = Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, Number(exponent))) - places.length;
  const numerator = sign * BigInt(whole + places) * 10n ** BigInt(Math.max(0, power));
  return { numerator, denominator: 10n ** BigInt(Math.max(0, -power)) };
}

/** Halves go away from zero. */
function nearest(numerator: bigint, denominator: bigint): bigint {
  const rounded = (2n * magnitude(numerator) + magnitude(denominator)) / (2n * magnitude(denominator));
  return numerator < 0n === denominator < 0n ? rounded : -rounded;
}

/** How many places the decimal has; undefined if it never ends. */
function placesOf(numerator: bigint, denominator: bigint): number | undefined {
  let left = reduced(numerator, denominator).denominator;
  const counts = [2n, 5n].map((factor) => {
    let count = 0;
    for (; left % factor === 0n; left /= factor) count++;
    return count;
  });
  return left === 1n ? Math.max(...counts) : undefined;
}

function withPoint(digits: bigint, places: number): string {
  const text = `${magnitude(digits)}`.padStart(places + 1, '0');
  return `${digits < 0n ? '-' : ''}${text.slice(0, -places)}.${text.slice(-places)}`;
}

function spellFraction({ numerator, denominator }: Fraction): string {
  const places = placesOf(numerator, denominator);
  if (places === 0) return `${numerator}`;
  const ratio = `${numerator}/${denominator}`;
  const decimal = places === undefined ? ratio : withPoint((numerator * 10n ** BigInt(places)) / denominator, places);
  return decimal.length <= ratio.length ? decimal : ratio;
}

function fixedPointOf(step: bigint, start: bigint, denominator: bigint): FixedPoint | undefined {
  const places = Math.max(1, placesOf(1n, denominator) ?? Infinity);
  if (places > 15) return undefined;
  const [multiplier, offset] = [step, start].map((each) => Number((each * 10n ** BigInt(places)) / denominator));
  return { multiplier, offset, places };
}

function scaleStyle({ scale = { numerator: 1n, denominator: 1n }, bias }: MemberHints): ScaleStyle {
  const denominator = scale.denominator * (bias?.denominator ?? 1n);
  const step = scale.numerator * (bias?.denominator ?? 1n);
  const start = (bias?.numerator ?? 0n) * scale.denominator;
  const storedFor = (shown: Fraction): bigint =>
    nearest(shown.numerator * denominator - start * shown.denominator, step * shown.denominator);
  const digitsOf = (stored: bigint, unit: bigint): bigint => nearest((stored * step + start) * unit, denominator);

  function show(stored: bigint): string {
    for (let places = Math.max(1, placesOf(stored * step + start, denominator) ?? 1); ; places++) {
      const unit = 10n ** BigInt(places);
      const numerator = digitsOf(stored, unit);
      if (storedFor({ numerator, denominator: unit }) === stored) return withPoint(numerator, places);
    }
  }

  function read(node: ValueNode, { path, range, refuse, rounded, doubt }: Reading): bigint | undefined {
    if (node.kind !== 'decimal' && (node.kind !== 'integer' || node.isBits)) return undefined;
    const shown = fractionOf(`${node.negative ? '-' : ''}${node.kind === 'decimal' ? node.digits : node.magnitude}`);
    const stored = storedFor(shown);
    if (stored < range[0] || stored > range[1]) {
      const ends = step < 0n ? range.toReversed() : range;
      return refuse('value-range', `does not fit ${path} (${ends.map(show).join('..')})`);
    }
    const exact = stored * step + start;
    const isEndless = placesOf(exact, denominator) === undefined;
    const isOnStep = isEndless
      ? digitsOf(stored, shown.denominator) === shown.numerator && shown.denominator > 1n
      : exact * shown.denominator === shown.numerator * denominator;
    if (!isOnStep) rounded();
    if (node.kind === 'integer' && stored !== shown.numerator)
      doubt('has a scale but no point, and is taken as the value shown, not as the number stored');
    return stored;
  }

  const fixedPoint = fixedPointOf(step, start, denominator);
  const meaning: ScaleStyle['meaning'] = (stored) => ({ kind: 'decimal', digits: show(stored) });
  return { kind: 'scale', step, start, denominator, meanings: ['decimal'], show, meaning, read, fixedPoint };
}

function fractionHint(form: string, partner: string): MemberHint<readonly string[], Fraction, ScaleStyle> {
  return {
    form,
    partner,
    rivalry: 'style',
    isForShow: ALWAYS,
    parse: (text) => text.read('Ratio'),
    check(parts, subject) {
      subject.requireIntegers();
      const [top, bottom] = parts.map(fractionOf);
      if (bottom.numerator === 0n || (top.numerator === 0n && subject.word === 'scale'))
        throw badHint(`${subject.word}=${parts.join('/').replace(/\/1$/, '')} leaves no way back to the number stored`);
      return reduced(top.numerator * bottom.denominator, top.denominator * bottom.numerator);
    },
    spell: spellFraction,
    style: (_, hints) => scaleStyle(hints),
  };
}

export const scale: MemberHint<readonly string[], Fraction, ScaleStyle> = fractionHint('0.1|1/256', 'bias');
export const bias: MemberHint<readonly string[], Fraction, ScaleStyle> = fractionHint('-40', 'scale');
