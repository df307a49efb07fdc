import { StructdumpError } from '../../support/errors.js';
import { evaluateInteger } from '../evaluate/evaluate.js';
import type { Assertion } from '../parse/syntax.js';
import { attempt, errorAt, spell } from '../tokens.js';
import { wrongTarget } from './declarators.js';
import type { Scope } from './scope.js';

/** One that we cannot evaluate says nothing about the wanted type, and is passed over. */
export function checkAssertion({ at, condition, message }: Assertion, scope: Scope): void {
  const [result] = scope.withOwnDoubts(() => attempt(() => evaluateInteger(condition, at, scope)));
  scope.metUnknown ||= result instanceof StructdumpError;
  if (result instanceof StructdumpError || result.known !== 0n) return;
  scope.failure ??= errorAt(
    at,
    'static-assert',
    `static assertion failed: ${spell(message ?? condition)}`,
    wrongTarget(scope),
  );
}
