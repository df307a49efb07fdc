/** Names as the file holds them, and as users write them. */

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** `pair<int, char>` becomes `pair_int_char`. */
export function asIdentifier(name: string): string {
  if (name === '' || isIdentifier(name)) return name;
  const joined = (name.match(/[\p{ID_Continue}$]+/gu) ?? []).join('_');
  return isIdentifier(joined) ? joined : `_${joined}`;
}

/** `[file.c:][scope::]name`, where a scope is a namespace, a class or a function. */
export interface QualifiedName {
  readonly file: string | undefined;
  readonly scope: string | undefined;
  readonly name: string;
}

export function parseQualified(text: string): QualifiedName {
  const fileEnd = text.search(/(?<!:):(?![:\\/])/);
  const scoped = text.slice(fileEnd + 1);
  let scopeEnd = -1;
  for (let at = 0, depth = 0; at < scoped.length; at++) {
    if (scoped[at] === '<') depth++;
    else if (scoped[at] === '>') depth--;
    else if (depth === 0 && scoped.startsWith('::', at)) scopeEnd = at;
  }
  return {
    file: fileEnd < 0 ? undefined : text.slice(0, fileEnd),
    scope: scopeEnd < 0 ? undefined : scoped.slice(0, scopeEnd),
    name: scopeEnd < 0 ? scoped : scoped.slice(scopeEnd + 2),
  };
}

function pathParts(path: string): string[] {
  return path.split(/[\\/]/).filter((part) => part !== '' && part !== '.');
}

export function pathEndsWith(path: string, ending: string): boolean {
  return `/${pathParts(path).join('/')}`.endsWith(`/${pathParts(ending).join('/')}`);
}

/** The shortest ending of `path` that none of the other paths has. */
export function distinctEnding(path: string, paths: readonly string[]): string {
  const parts = pathParts(path);
  for (let count = 1; count < parts.length; count++) {
    const ending = parts.slice(-count).join('/');
    if (!paths.some((other) => other !== path && pathEndsWith(other, ending))) return ending;
  }
  return parts.join('/');
}
