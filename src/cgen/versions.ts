/** Checks that the packs of an older schema can be loaded by name, and says what would not be. */
import { describePortable } from '../schema/describe.js';
import { firstName } from '../schema/members.js';
import type { EnumType, EnumValue, Type } from '../schema/types.js';
import type { Warn } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import { formOfNode, varies } from './node-facts.js';
import { type Node, type Nodes, type Step, wayTo } from './nodes.js';
import { refusal } from './refusal.js';
import { sharedMacro } from './runtime.js';
import { styleInC } from './styles.js';

export interface Version {
  /** Where it came from, for messages. */
  readonly file: string;
  readonly nodes: Nodes;
}

/** What two schemas must share to be the same version; runtime/shared/display.c does the same in C. */
export function schemaMarks({ schema, all }: Nodes): { words: string[]; enums: string[] } {
  const isListed = (macro: string, word: string): boolean =>
    sharedMacro(macro).trim().split(' ').includes(word.replace(/=.*/, '='));
  const lines = describePortable(schema);
  let isName = false;
  const words = lines
    .filter((line) => !line.startsWith('%enum '))
    .flatMap((line) => line.split(' '))
    .filter((word) => {
      const isDisplay = !isName && isListed('STRUCTDUMP_DISPLAY_WORDS', word);
      isName = !isName && isListed('STRUCTDUMP_NAMING_WORDS', word);
      return !isDisplay;
    });
  const used = new Set(all.flatMap(({ type }) => (type.kind === 'enum' ? `%enum ${type.name}` : [])));
  return { words, enums: lines.filter((line) => used.has(line.split(': ')[0])) };
}

function namesOf({ type, style }: Node): EnumType | undefined {
  return style.kind === 'enum' ? style.names : type.kind === 'enum' ? type : undefined;
}

/** The values that a name has moved, each with its new one, or undefined if it has none of its names any more. */
export function renumbering(old: Node, now: Node): Map<bigint, bigint | undefined> {
  const [oldNames, names] = [namesOf(old), namesOf(now)];
  const moves = new Map<bigint, bigint | undefined>();
  if (oldNames === undefined || names === undefined) return moves;
  const values = new Map(names.values.map(({ name, value }) => [name, value]));
  for (const { name, value } of oldNames.values) moves.set(value, moves.get(value) ?? values.get(name));
  return new Map([...moves].filter(([from, to]) => from !== to));
}

function shapeOf({ kind }: Type): string {
  return {
    int: 'an integer',
    enum: 'an integer',
    float: 'a float',
    pointer: 'a pointer',
    array: 'an array',
    struct: 'a struct',
    union: 'a union',
  }[kind];
}

/** The named members of a record, each with the way to it through anonymous ones. */
function membersOf({ fields }: Node): { name: string; way: Step[] }[] {
  return fields.flatMap((field) =>
    field.member.name === undefined
      ? membersOf(field.node).map(({ name, way }) => ({ name, way: [field, ...way] }))
      : [{ name: field.member.name, way: [field] }],
  );
}

const unionsOn = (way: readonly Step[]): Node[] =>
  way.slice(0, -1).flatMap(({ node }) => (node.type.kind === 'union' ? node : []));

class Comparison {
  readonly dropped = new Set<string>();
  readonly lostNames = new Set<string>();
  /** A member whose values change on loading. */
  renumbered: string | undefined;
  /** A work list, since types may point to each other in long chains. */
  private readonly pairs = new Map<string, readonly [old: Node, now: Node]>();

  constructor(private readonly file: string) {}

  compareAll(old: Node, now: Node): void {
    this.add(old, now);
    for (const pair of this.pairs.values()) this.compare(...pair);
  }

  private add(old: Node, now: Node): void {
    this.pairs.set(`${old.index} ${now.index}`, [old, now]);
  }

  private refuse(now: Node, change: string): never {
    throw refusal(
      `${now.path} cannot be loaded from ${this.file}, because ${change}`,
      'give the member a new name, and the old one is passed over',
    );
  }

  private compare(old: Node, now: Node): void {
    const [before, after] = [shapeOf(old.type), shapeOf(now.type)];
    if (before !== after && !(before === 'an integer' && after === 'a float'))
      this.refuse(now, `it was ${before} and is now ${after}`);
    this.compareMeanings(old, now);
    if (now.type.kind === 'array') this.compareArrays(old, now);
    else if (now.type.kind === 'pointer') this.comparePointers(old, now);
    else this.compareMembers(old, now);
    if (now.type.kind === 'union') this.compareUnions(old, now);
  }

  /** A hint that is only added or left out keeps the number that was stored. */
  private compareMeanings(old: Node, now: Node): void {
    const [before, after] = [old, now].map((node) => styleInC(node).meaning);
    if (before !== undefined && before !== after && (after !== undefined || now.type.kind === 'float'))
      this.refuse(now, `it had ${before} and ${after === undefined ? 'is now a float' : `now has ${after}`}`);
    const [oldFlags, flags] = [old, now].map(({ style }) => (style.kind === 'flags' ? style.names.values : []));
    const hasMoved = ({ name, value }: EnumValue): boolean =>
      flags.some((each) => each.name === name && each.value !== value);
    const moved = oldFlags.filter(({ value }) => value > 0n && (value & (value - 1n)) === 0n).find(hasMoved);
    if (moved !== undefined) this.refuse(now, `its flag ${moved.name} is now another bit`);
    const moves = renumbering(old, now);
    if (moves.size > 0) this.renumbered = now.path;
    for (const { name, value } of namesOf(old)?.values ?? [])
      if (moves.has(value) && moves.get(value) === undefined) this.lostNames.add(name);
  }

  private compareArrays(old: Node, now: Node): void {
    const isResized = old.portable.size !== now.portable.size;
    const textForm = (node: Node): string => `${formOfNode(node)?.replace(/list|bytes|chars/, '')} ${node.hints.pad}`;
    if (varies(old) !== varies(now)) this.refuse(now, 'only one of the two has a length that varies');
    if (isResized && (textForm(old) !== textForm(now) || formOfNode(now) === 'numeral'))
      this.refuse(now, 'its text cannot be given another length');
    this.add(old.element as Node, now.element as Node);
  }

  private comparePointers(old: Node, now: Node): void {
    if (old.link !== undefined && now.link === undefined) this.dropped.add(old.path);
    if (old.link === undefined || now.link === undefined) return;
    const leadsTo = ({ link, hints }: Node): string =>
      `${link?.object.role?.endsWith('object') && link.object.role} ${hints.container?.path}`;
    if (leadsTo(old) !== leadsTo(now)) this.refuse(now, 'it now leads to another kind of object');
    this.add(old.link.object, now.link.object);
  }

  private compareMembers(old: Node, now: Node): void {
    for (const { name, way: oldWay } of membersOf(old)) {
      const [member, way] = [oldWay[oldWay.length - 1].node, wayTo(now, [name])];
      if (way === undefined) {
        this.dropped.add(`${now.path}.${name}`);
        continue;
      }
      const [oldUnions, unions] = [unionsOn(oldWay), unionsOn(way)];
      if (oldUnions.length !== unions.length)
        this.refuse(way[way.length - 1].node, 'it has moved into a union, or out of one');
      unions.forEach((union, index) => this.compareUnions(oldUnions[index], union));
      this.add(member, way[way.length - 1].node);
    }
  }

  /** The member that an old pack holds must be the one that is selected now. */
  private compareUnions(old: Node, now: Node): void {
    const [oldSelect, select] = [old.hints.select, now.hints.select];
    if (select === undefined) return;
    if (`${oldSelect?.selector}` !== `${select.selector}`)
      this.refuse(now, 'its union had another select= hint, or none');
    const [oldSelector, selector] = [old, now].map(
      ({ scope }) => wayTo(scope as Node, select.selector)?.at(-1)?.node as Node,
    );
    const moves = renumbering(oldSelector, selector);
    for (const { value, arm, label } of oldSelect?.cases ?? []) {
      const kept = membersOf(old)
        .filter(({ way }) => way[0] === old.fields[arm])
        .flatMap(({ name }) => wayTo(now, [name])?.[0] ?? []);
      const chosen = select.cases.find((each) => each.value === (moves.has(value) ? moves.get(value) : value));
      if (chosen !== undefined && kept.some((field) => field !== now.fields[chosen.arm]))
        this.refuse(now, `${label} no longer selects ${firstName(old.fields[arm].member)}`);
    }
  }
}

/** Returns the versions that differ from ours and from each other. */
export function reviewVersions(versions: readonly Version[], nodes: Nodes, warn: Warn): Nodes[] {
  const ours = JSON.stringify(schemaMarks(nodes));
  const seen = new Set([ours]);
  return versions.flatMap(({ file, nodes: old }) => {
    const marks = JSON.stringify(schemaMarks(old));
    const comparison = new Comparison(file);
    comparison.compareAll(old.all[0], nodes.all[0]);
    if (marks === ours && comparison.renumbered !== undefined)
      throw refusal(
        `${file} differs only in the values of the names of ${comparison.renumbered}, so its packs would pass for today's`,
        'keep the old values, or add a member to tell the versions apart',
      );
    if (seen.has(marks)) return [];
    seen.add(marks);
    const [dropped, lostNames] = [[...comparison.dropped], [...comparison.lostNames]];
    if (dropped.length > 0)
      warn({
        message: `these members of ${file} are gone, so their values are not loaded: ${listSome(dropped)}`,
        help: 'a member that was renamed counts as removed',
      });
    if (lostNames.length > 0)
      warn({
        message: `these names of ${file} are gone, so a pack that holds one does not load: ${listSome(lostNames)}`,
        help: 'keep each name in its enum, with the value that it should become',
      });
    return [old];
  });
}
