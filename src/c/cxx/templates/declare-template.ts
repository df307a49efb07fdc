/** Declarations that start with `template`. They are only noted here. */
import { StructdumpError } from '../../../support/errors.js';
import { wordOf } from '../../parse/keywords.js';
import { findOutside } from '../../parse/runs.js';
import type { Run } from '../../parse/syntax.js';
import { attempt, errorAt, type Token } from '../../tokens.js';
import type { CxxScope } from '../cxx-scope.js';
import { lookUp } from '../look-up.js';
import type { Item } from '../read/items.js';
import { type Path, pathOf } from '../read/paths.js';
import { ClassTemplate, isDefinition } from './class-template.js';
import { Pattern, readArguments } from './parameters.js';
import { type Template, templateOf } from './template.js';

export function declareTemplate(item: Item, scope: CxxScope): void {
  const tokens = scope.fold(item.tokens);
  const [first, second] = tokens;
  const key = findOutside(tokens, ({ text }) => text === 'struct' || text === 'union');
  const end = findOutside(tokens, ({ text }) => text === '{' || text === '=');
  const name = tokens.slice(0, end).findLast((token) => wordOf(token) === 'name');
  if (first?.text === 'using' && second) scope.define(second.text, { kind: 'template', template: alias(item, scope) });
  else if (name && key < end && tokens[end]?.text !== '=') declareClassTemplate(name, item, scope);
  else if (name) {
    const error = errorAt(
      name,
      'unsupported',
      `cannot work out the variable template ${name.text}`,
      'give the value as a number',
    );
    scope.define(name.text, {
      kind: 'template',
      template: { apply: () => ({ kind: 'value', value: error, doubts: [] }) },
    });
  }
}

function alias(item: Item, scope: CxxScope): Template {
  const pattern = new Pattern(item, scope);
  const target: Run = item.tokens.slice(findOutside(item.tokens, ({ text }) => text === '=') + 1);
  return {
    apply(written, at) {
      if (target.length === 0) throw errorAt(pattern.at, 'header-syntax', 'this alias names no type', 'add it');
      const space = pattern.newSpace();
      readArguments([pattern], written, at, scope).forEach((argument, index) => pattern.bind(index, argument, space));
      for (const doubt of pattern.doubts) scope.doubt(doubt);
      return { kind: 'type', type: scope.inside(space, at, () => scope.typeOf(scope.fold(target))) };
    },
  };
}

function declareClassTemplate(name: Token, item: Item, scope: CxxScope): void {
  const { isGlobal, parts } = pathOf(name);
  const withArguments = parts.findIndex((part) => part.templateArguments);
  if (parts.length === 1 && withArguments < 0 && !(ownTemplate(name, scope) instanceof ClassTemplate)) {
    scope.define(name.text, { kind: 'template', template: new ClassTemplate(name, scope.current.prefix) });
  }
  const bare = (withArguments < 0 ? parts : parts.slice(0, withArguments + 1)).map((part) => ({ name: part.name }));
  const entity = attempt(() => lookUp({ isGlobal, parts: bare }, 'anything', scope));
  const template = entity && !(entity instanceof StructdumpError) ? templateOf(entity) : undefined;
  if (!(template instanceof ClassTemplate)) return;

  const pattern = patternIn(parts.slice(0, -1), isGlobal, item, scope);
  const forms = parts[withArguments]?.templateArguments;
  if (!forms) template.declarations.push(pattern);
  else if (withArguments === parts.length - 1) {
    // A declaration before the definition would count as a second match.
    const earlier = template.specializations.findIndex((one) => !isDefinition(one.pattern) && one.name === name.text);
    template.specializations.splice(earlier < 0 ? 0 : earlier, Number(earlier >= 0), {
      pattern,
      forms,
      name: name.text,
    });
  } else if (item.templateHeads[0].length === 3) {
    template.error = errorAt(
      name,
      'unsupported',
      'cannot lay out a specialisation of a member',
      'specialise the whole class',
    );
  }
}

function ownTemplate(name: Token, scope: CxxScope): Template | undefined {
  const entity = scope.current.entries.get(name.text)?.entity;
  return entity?.kind === 'template' ? entity.template : undefined;
}

/** In `template <> struct net::Box<int> {…}`, names are looked up from `net`. */
function patternIn(qualifier: Path['parts'], isGlobal: boolean, item: Item, scope: CxxScope): Pattern {
  const owner = attempt(() => lookUp({ isGlobal, parts: qualifier }, 'type', scope));
  let space;
  if (owner && !(owner instanceof StructdumpError)) {
    if (owner.kind === 'namespace') space = owner.space;
    else if (owner.kind === 'type' && owner.type.kind === 'tagged') space = scope.spaces.get(owner.type.tag);
  }
  return scope.inside(space ?? scope.current, item.tokens[0], () => new Pattern(item, scope));
}
