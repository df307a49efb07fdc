/** The quick route into a draft, for values that plainly fit. Each function returns false to leave one to the general route. */
import type { RunField, ScalarField } from '../../schema/fields.js';
import { writeUnit } from '../../schema/integers.js';
import type { Draft } from '../../text/read/draft.js';
import { takesPlainNumber } from '../../text/read/member-forms.js';

function markGiven({ given }: Draft, at: number, size: number): true {
  for (const end = at + size; at < end; at++) given.bytes[at] = 0xff;
  return true;
}

export function putPlainScalar(draft: Draft, field: ScalarField, base: number, value: unknown): boolean {
  const { type, little, bits } = field;
  const { view } = draft.data;
  const at = base + field.offset;
  if (!takesPlainNumber(field)) return false;
  if (type.kind === 'float') {
    if (typeof value !== 'number' || Number.isNaN(value)) return false;
    const single = Math.abs(Math.fround(value));
    if (type.format === 'binary64') view.setFloat64(at, value, little);
    else if (type.format === 'binary32' && single > 0 && single < Infinity) view.setFloat32(at, value, little);
    else if (type.format === 'binary32' && value === 0) view.setFloat32(at, value, little);
    else return false;
  } else if (bits !== undefined) return false;
  else if (type.size === 8 && typeof value === 'bigint') {
    if (value !== (type.signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value))) return false;
    view.setBigUint64(at, value, little);
  } else if (type.size <= 4 && type.size !== 3 && typeof value === 'number') {
    const unused = 32 - 8 * type.size;
    if (value !== (type.signed ? (value << unused) >> unused : (value << unused) >>> unused)) return false;
    writeUnit(view, at, type.size, little, value);
  } else return false;
  return markGiven(draft, at, type.size);
}

export function putPlainRun(draft: Draft, run: RunField, base: number, value: string | Uint8Array): boolean {
  const { form, length, stride } = run;
  const at = base + run.offset;
  if (typeof value !== 'string') {
    if (length === 'flexible') draft.resize(value.length);
    else if (value.length !== length) return false;
    draft.data.bytes.set(value, at);
    return markGiven(draft, at, value.length);
  }
  if (stride !== 1 || /[^\0-\x7f]/.test(value)) return false;
  if (length === 'flexible') draft.resize(value.length);
  else if (form !== 'string' || value.length > length) return false;
  for (let i = 0; i < value.length; i++) draft.data.bytes[at + i] = value.charCodeAt(i);
  return markGiven(draft, at, length === 'flexible' ? value.length : length);
}
