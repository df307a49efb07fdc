/** Chooses among the specialisations of a class template. Where the choice is not certain, it refuses. */
import { StructdumpError } from '../../../support/errors.js';
import type { Run } from '../../parse/syntax.js';
import { attempt, errorAt, spell, type Token } from '../../tokens.js';
import type { CxxScope } from '../cxx-scope.js';
import { lookUp } from '../look-up.js';
import { lastPart, pathOf, withoutArguments } from '../read/paths.js';
import type { Space } from '../spaces.js';
import { type Argument, argumentOfType, isSame, typeArgument, valueArgument } from './arguments.js';
import type { Pattern } from './parameters.js';
import { INSTANCES, templateOf } from './template.js';

export interface Specialization {
  readonly pattern: Pattern;
  /** As its head writes it. */
  readonly name: string;
  /** The arguments that it is for, as in `T *, 3`. */
  readonly forms: readonly Run[];
}

/** Undefined where we cannot tell. */
type Verdict = boolean | undefined;

class Matcher {
  readonly space: Space;
  private readonly bound = new Map<number, Argument>();

  constructor(
    private readonly pattern: Pattern,
    private readonly scope: CxxScope,
  ) {
    this.space = pattern.newSpace();
  }

  all(forms: readonly Run[], given: readonly Argument[]): Verdict {
    const verdicts = given.map((argument, index) =>
      index < forms.length ? this.one(forms[index], argument) : argument.isDefault || undefined,
    );
    return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
  }

  private one(form: Run, argument: Argument): Verdict {
    const { pattern, scope } = this;
    const names = pattern.parameters.map(({ name }) => name);
    const index = form.length === 1 ? names.indexOf(form[0].text) : -1;
    if (index >= 0) {
      const earlier = this.bound.get(index);
      if (earlier) return isSame(earlier, argument);
      this.bound.set(index, argument);
      pattern.bind(index, argument, this.space);
      return true;
    }
    const words = spell(form).split(/\W+/);
    if (words.some((word) => names.includes(word))) return this.compound(form, argument);
    const { at } = pattern;
    const { entity } = argument;
    const type = entity.kind === 'value' && !(entity.value instanceof StructdumpError) ? entity.value.type : undefined;
    return isSame(type ? valueArgument(form, type, at, scope) : typeArgument(form, at, scope), argument);
  }

  /** For a form such as `T *` or `Box<T>`. */
  private compound(form: Run, { entity, spelling }: Argument): Verdict {
    if (entity.kind !== 'type' || entity.type.kind === 'broken') return undefined;
    const { type } = entity;
    const last = form[form.length - 1].text;
    if (last === '*') {
      if (type.kind !== 'pointer' || type.isReference) return false;
      if (type.qualified) return undefined;
      return this.one(form.slice(0, -1), argumentOfType(type.target, spelling.replace(/\s*\*$/, ''), this.scope.abi));
    }
    if (last === '&' || last === '&&') return type.kind === 'pointer' && type.isReference ? undefined : false;
    if (form.length > 2 && last === ']' && form[1].text === '[') return type.kind === 'array' ? undefined : false;
    if (form.length === 2 && /^(?:const|volatile)$/.test(form[0].text)) {
      if (!type.qualified) return false;
      const [, word, plain] = /^(const|volatile) ((?!const|volatile)[\w:]+)$/.exec(spelling) ?? [];
      if (word !== form[0].text || type.kind === 'pointer') return undefined;
      return this.one(form.slice(1), argumentOfType({ ...type, qualified: false }, plain, this.scope.abi));
    }
    return form.length === 1 ? this.instance(form[0], entity) : undefined;
  }

  private instance(form: Token, entity: Argument['entity'] & { kind: 'type' }): Verdict {
    const forms = lastPart(form).templateArguments;
    const named = forms && lookUp(withoutArguments(pathOf(form)), 'anything', this.scope);
    const template = named && templateOf(named);
    if (!forms || !template?.makesClasses) return undefined;
    const instance = entity.type.kind === 'tagged' ? INSTANCES.get(entity.type.tag) : undefined;
    if (instance?.template !== template) return false;
    return entity.type.qualified ? undefined : this.all(forms, instance.templateArguments);
  }
}

/** The specialisation for these arguments, with its parameters bound. Undefined if the template itself applies. */
export function chooseSpecialization(
  specializations: readonly Specialization[],
  given: readonly Argument[],
  scope: CxxScope,
): { readonly pattern: Pattern; readonly space: Space } | undefined {
  const candidates = specializations.flatMap(({ pattern, forms }) => {
    const matcher = new Matcher(pattern, scope);
    scope.budget.spend(10, pattern.at);
    const result = attempt(() => scope.inside(matcher.space, pattern.at, () => matcher.all(forms, given)));
    const isFull = pattern.item.templateHeads[0].length === 3;
    return result === false ? [] : [{ pattern, space: matcher.space, isCertain: result === true, isFull }];
  });
  const full = candidates.find(({ isCertain, isFull }) => isCertain && isFull);
  if (full || candidates.length === 0) return full;
  const [first] = candidates;
  if (candidates.length === 1 && first.isCertain) return first;
  const message = `cannot tell whether this specialisation is the one for <${given.map(({ spelling }) => spelling).join(', ')}>`;
  throw errorAt(first.pattern.at, 'unsupported', message, 'write the argument as the specialisation does');
}
