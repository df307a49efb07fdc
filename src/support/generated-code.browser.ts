/** generated-code.ts for a browser. Even to ask would be reported as a breach of a page's content security policy. */

export function canGenerateCode(): boolean {
  return false;
}

export function runGeneratedCode(): never {
  throw new Error('code is never generated in a browser');
}
