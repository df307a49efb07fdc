/** The tables of `print` and `assign`. Each names only the code that its type needs, so the linker can drop the rest. */
import { braced } from '../c-text.js';
import type { Definitions } from '../definitions.js';
import { formOfNode, nativeSize } from '../node-facts.js';
import type { Node } from '../nodes.js';
import { styleRow } from '../styles.js';
import type { Leaf } from './leaves.js';
import { rowNumber } from './limits.js';

/** `verb` is `show` or `read`. A `double` has the size of a `float` on some targets. */
function styleFunction(verb: string, name: string, unit: Node): string {
  if (name !== 'float' || unit.portable.size === 4) return `structdump_${verb}_${name}`;
  return `${nativeSize(unit)} == 4 ? structdump_${verb}_float : structdump_${verb}_double`;
}

function rowsOf(node: Node, definitions: Definitions): [printer: string, assigner: string] {
  const isArray = node.type.kind === 'array';
  const form = formOfNode(node)?.replace('padded', 'chars') ?? (isArray ? 'list' : 'scalar');
  const unit = isArray && form !== 'numeral' ? (node.element as Node) : node;
  const hasValues = form === 'numeral' || ['int', 'enum', 'float'].includes(unit.type.kind);
  const none = { name: 'null', names: '0', table: '0', unit: '0', hasDates: false };
  const { name, names, table, unit: word, hasDates } = hasValues ? styleRow(unit, definitions) : none;
  const show = ['scalar', 'list', 'numeral'].includes(form) ? styleFunction('show', name, unit) : 0;
  return [
    braced([`structdump_print_${form}`, show, hasDates ? 'structdump_show_date' : 0, names, table, word]),
    braced([`structdump_assign_${form}`, styleFunction('read', name, unit), names, table]),
  ];
}

export function consoleTables(
  label: string,
  leaves: readonly Leaf[],
  definitions: Definitions,
): Record<'paths' | 'printers' | 'assigners', string> {
  const rows = new Map<string, { readonly number: number; readonly texts: readonly string[] }>();
  const entries = leaves.map(({ native, path }) => {
    if (native === undefined || path === undefined) return [0];
    const texts = rowsOf(native.node, definitions);
    const row = rows.get(`${texts}`) ?? { number: rowNumber(rows.size + 1, 'ways to show a value'), texts };
    rows.set(`${texts}`, row);
    return [row.number, ...Buffer.from(path), 0];
  });
  const column = (index: number): string[] => [...rows.values()].map(({ texts }) => texts[index]);
  return {
    paths: definitions.bytes('paths', [...Buffer.from(label), 0, ...entries.flat()]),
    printers: definitions.rows('printer', column(0)),
    assigners: definitions.rows('assigner', column(1)),
  };
}
