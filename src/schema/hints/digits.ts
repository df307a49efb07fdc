/**
 * A number written out in a `char` array, as tar and cpio have them. Its form is the array with a 0 for each digit:
 * `"0000 \0"` is four digits, a space and a NUL. A form other than the usual one follows the number, after `like`.
 */
import { stringOperand } from '../evaluate.js';
import { quoteUnits } from '../strings.js';
import type { ValueNode } from '../syntax.js';
import { isByteArray } from '../types.js';
import type { Reading, ValueStyle } from '../value-style.js';
import { ALWAYS, type MemberHint } from './hint.js';

export type Radix = 8 | 10 | 16;

const LONGEST = 32;
const NUMBER = { 8: /^( *)([0-7]+)([ \0]*)$/, 10: /^( *)(\d+)([ \0]*)$/, 16: /^( *)([\dA-F]+|[\da-f]+)([ \0]*)$/ };
const PREFIX = { 8: '0o', 10: '', 16: '0x' };

/** The last digit of a form is `a` where hex digits are in lower case. */
const FORM = /^( *)(0*[0a])([ \0]*)$/;

function textOf(stored: bigint, width: number): string {
  return Buffer.from(stored.toString(16).padStart(width / 4, '0'), 'hex').toString('latin1');
}

function storedOf(text: string): bigint {
  return BigInt(`0x${Buffer.from(text, 'latin1').toString('hex')}`);
}

function quoted(text: string): string {
  return quoteUnits(Buffer.from(text, 'latin1'), 1);
}

/** Octal is as in tar, with a NUL at the end. The others are as in cpio, with none. */
function usualForm(radix: Radix, length: number): string {
  return radix === 8 && length > 1 ? `${'0'.repeat(length - 1)}\0` : '0'.repeat(length);
}

/** Undefined if it does not fit. A longer number takes the spaces before it, then all of the ending but one byte. */
function written(value: bigint, radix: Radix, form: string): string | undefined {
  const [, spaces, zeros, ending] = FORM.exec(form) as string[];
  const lower = value.toString(radix).padStart(spaces === '' ? zeros.length : 0, '0');
  const digits = (zeros.endsWith('a') ? lower : lower.toUpperCase()).padStart(spaces.length + zeros.length);
  const mayFill = ending === '' || /^ +$/.test(ending);
  return digits.length > form.length - (mayFill ? 0 : 1) ? undefined : digits + form.slice(digits.length);
}

function parse(text: string, radix: Radix): { value: bigint; form: string } | undefined {
  const [, spaces, digits, ending] = NUMBER[radix].exec(text) ?? [];
  if (digits === undefined) return undefined;
  const form = spaces + (/[a-f]/.test(digits) ? 'a' : '0').padStart(digits.length, '0') + ending;
  return { value: BigInt(PREFIX[radix] + digits), form };
}

function digitsStyle(radix: Radix): ValueStyle<'digits'> & { readonly radix: Radix } {
  function show(stored: bigint, width: number): string {
    const text = textOf(stored, width);
    const number = parse(text, radix);
    if (number === undefined || written(number.value, radix, number.form) !== text)
      return quoted(text.replace(/\0+$/, ''));
    const { value, form } = number;
    return form === usualForm(radix, text.length) ? `${value}` : `${value} like ${quoted(form)}`;
  }

  function read(node: ValueNode, { width, path, current, refuse }: Reading): bigint {
    const length = width / 8;
    if (node.kind === 'string') {
      const text = stringOperand(node.parts);
      if (text.length > length) refuse('string-length', `takes ${text.length} bytes, but ${path} holds ${length}`);
      return storedOf(text.padEnd(length, '\0'));
    }
    if (node.kind !== 'integer') return refuse('value-type', `cannot be the value of ${path}, which takes an integer`);
    const kept = current === undefined ? undefined : parse(textOf(current, width), radix)?.form;
    const form = node.like === undefined ? (kept ?? usualForm(radix, length)) : stringOperand(node.like);
    if (form.length !== length || !FORM.test(form))
      refuse(
        'value-type',
        `has no form of ${length} bytes`,
        'a form is spaces, a 0 for each digit, then spaces or NULs',
      );
    const text = node.negative && node.magnitude > 0n ? undefined : written(node.magnitude, radix, form);
    return text === undefined
      ? refuse('value-range', `does not fit ${path} (${quoted(form)}, in base ${radix})`)
      : storedOf(text);
  }

  return {
    kind: 'digits',
    radix,
    isInArray: true,
    meanings: ['integer', 'text'],
    show,
    read,
    meaning(stored, width) {
      const text = textOf(stored, width);
      const value = parse(text, radix)?.value;
      return value === undefined ? { kind: 'text', text: show(stored, width) } : { kind: 'integer', value };
    },
    // A field that was left blank counts as 0, as the end of a tar archive has it.
    decode: (stored, width) => {
      const text = textOf(stored, width);
      return /^[ \0]*$/.test(text) ? 0n : parse(text, radix)?.value;
    },
  };
}

export const digits: MemberHint<Radix, Radix, ReturnType<typeof digitsStyle>> = {
  form: '8|10|16',
  rivalry: 'style',
  makesNumber: true,
  isForShow: ALWAYS,
  parse: (text) => Number(text.oneOf('8', '10', '16')) as Radix,
  check(radix, subject) {
    const { type } = subject.member;
    const isWhole = !subject.words.some((word) => ['count', 'until', 'pad', 'strings'].includes(word));
    subject.require(
      isByteArray(type) && type.size > 0 && type.size <= LONGEST && isWhole,
      `a whole array of up to ${LONGEST} characters`,
    );
    return radix;
  },
  spell: String,
  style: digitsStyle,
};
