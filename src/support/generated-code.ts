/** The one place that turns source into functions. Wherever it is used, a plain route must give the same results. */

let isAllowed: boolean | undefined;

/** False under a strict content security policy, or Node's `--disallow-code-generation-from-strings`. */
export function canGenerateCode(): boolean {
  if (isAllowed === undefined) {
    try {
      new Function('');
      isAllowed = true;
    } catch {
      isAllowed = false;
    }
  }
  return isAllowed;
}

/** Runs `body` with its one parameter, `constants`, and returns what it returns. Ask `canGenerateCode` first. */
export function runGeneratedCode<Result>(body: string, constants: readonly unknown[]): Result {
  return new Function('constants', body)(constants) as Result;
}
