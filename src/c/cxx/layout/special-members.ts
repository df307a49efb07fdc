/** The constructors, destructor and assignments of a class, which decide whether its padding may be reused. */
import { wordOf } from '../../parse/keywords.js';
import type { Run } from '../../parse/syntax.js';
import { attempt } from '../../tokens.js';
import type { Tag } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import { hasWord } from '../declare/declarations.js';
import type { Signature } from '../declare/functions.js';
import type { Item } from '../read/items.js';

export type Special =
  | 'default constructor'
  | 'copy constructor'
  | 'move constructor'
  | 'other constructor'
  | 'explicit constructor'
  | 'destructor'
  | 'copy assignment'
  | 'move assignment';

/** `provided` means that it has code of its own: it is not `= default` or `= delete`. */
export type SpecialMembers = Map<Special, 'provided' | 'default' | 'delete'>;

/** Whether this parameter takes the class itself. */
function takesOwnClass(parameter: Run, tag: Tag, scope: CxxScope): 'copy' | 'move' | undefined {
  const name = parameter.find((token) => wordOf(token) === 'name');
  const entity = name && attempt(() => scope.entityNamed(name));
  const isOwn = entity && 'type' in entity && entity.type.kind === 'tagged' && entity.type.tag === tag;
  if (!isOwn || parameter.some(({ text }) => text === '*')) return undefined;
  return parameter.some(({ text }) => text === '&&') ? 'move' : 'copy';
}

export function noteSpecialMember(
  found: SpecialMembers,
  item: Item,
  signature: Signature,
  tag: Tag,
  className: string | undefined,
  scope: CxxScope,
): void {
  const { name, symbol, parameters, trailer } = signature;
  const ending = trailer.at(-2)?.text === '=' ? trailer.at(-1)?.text : undefined;
  const note = (special: Special): void => {
    if (found.get(special) !== 'provided')
      found.set(special, ending === 'default' || ending === 'delete' ? ending : 'provided');
  };
  const needed = parameters.filter(
    (one) => !one.some(({ text }) => text === '=') && !(one.length === 1 && one[0].text === 'void'),
  );
  const mayCopy = item.templateHeads.length === 0 && parameters.length > 0 && needed.length <= 1;
  const own = (): 'copy' | 'move' | undefined => (mayCopy ? takesOwnClass(parameters[0], tag, scope) : undefined);
  if (symbol === '~') note('destructor');
  else if (symbol === '=') {
    const kind = own();
    if (kind) note(`${kind} assignment`);
  } else if (name.text === className) {
    note(`${needed.length === 0 ? 'default' : (own() ?? 'other')} constructor`);
    if (hasWord(item, 'explicit')) note('explicit constructor');
  }
}
