/** What a source of values must know of a member to read a value that does not say what it is, such as a CSV cell. */
import type { ScalarField } from '../../schema/fields.js';
import type { NamedField } from './assignable.js';

export function takesCharacter(field: NamedField): boolean {
  return (
    field.kind === 'scalar' && field.type.kind === 'int' && field.type.role === 'char' && field.style.kind === 'plain'
  );
}

export function takesText(field: NamedField): boolean {
  return field.kind === 'run' && (field.form === 'string' || field.form === 'chars');
}

export function takesFlags({ style }: ScalarField): boolean {
  return style.meanings.includes('names');
}

export function takesFraction({ type, style }: ScalarField): boolean {
  return type.kind === 'float' || style.meanings.includes('decimal');
}

/** Whether a decimal number is the very number that is stored. */
export function takesPlainNumber(field: ScalarField): boolean {
  return !takesCharacter(field) && field.style.read === undefined;
}

/** Whether an empty cell of CSV can be its value: an empty string, a NUL, a null pointer or no flags. */
export function mayBeEmpty(field: NamedField): boolean {
  if (field.kind === 'scalar') return takesCharacter(field) || takesFlags(field);
  return field.kind === 'pointer' || takesText(field);
}
