/** Gives the names and the counts of a type sequence their meaning. */
import { StructdumpError } from '../support/errors.js';
import { checkLimit } from '../support/limits.js';
import type { Expression } from './expression.js';
import { type Names, resolveExpression } from './resolve-expression.js';
import { type Choice, isFiller, isOnce, ONCE, type Repetition, type SequenceItem } from './sequence.js';
import type { ChoiceNode, CountNode, SequenceNode } from './syntax.js';
import type { RecordType } from './types.js';

function usage(message: string, help?: string): StructdumpError {
  return new StructdumpError('usage', message, { help });
}

export class SequenceResolver {
  /** The types met so far, which are those that a count may read. */
  private readonly earlier = new Map<string, RecordType>();

  /** `rootNamed` has already been asked for each name. */
  constructor(
    private readonly rootNamed: (name: string) => RecordType,
    private readonly names: Omit<Names, 'roots'>,
  ) {}

  resolve(nodes: readonly SequenceNode[]): SequenceItem[] {
    const [first] = nodes;
    const items = this.items(nodes, true, 0);
    const isBare = nodes.length === 1 && (first.kind === 'group' ? first : first.choices.at(-1))?.count === null;
    return isBare ? [{ ...items[0], repetition: { kind: 'bare' } }] : items;
  }

  /** `isLast` says whether nothing can follow them. */
  private items(nodes: readonly SequenceNode[], isLast: boolean, depth: number): SequenceItem[] {
    checkLimit('nesting', depth);
    return nodes.map((node, index) => {
      const endsFile = isLast && index === nodes.length - 1;
      if (node.kind === 'records') return this.records(node.choices, endsFile);
      const repetition = this.repetition(node.count, 'a group with []', endsFile);
      const items = this.items(node.items, endsFile && node.count === null, depth + 1);
      return { kind: 'group', items, repetition: repetition() };
    });
  }

  /** The brackets after the last type of a choice repeat the whole choice, unless they are the length of its bytes. */
  private records(nodes: readonly ChoiceNode[], endsFile: boolean): SequenceItem {
    const choices = nodes.map(({ name, count }, index): Choice => {
      const type = this.rootNamed(name);
      if (isFiller(type)) return { type, length: this.length(name, count, endsFile) };
      if (count === null || index === nodes.length - 1) return { type };
      throw usage(
        `--type: ${name} is one of a choice, so it cannot have a count`,
        'repeat the whole choice, as in (a|b)[4]',
      );
    });
    const { name, count } = nodes[nodes.length - 1];
    const repetition = this.repetition(choices.at(-1)?.length === undefined ? count : null, `${name}[]`, endsFile);
    nodes.forEach((node, index) =>
      this.earlier.set(node.name, choices[index].type).set(choices[index].type.name, choices[index].type),
    );
    return { kind: 'records', choices, repetition: repetition() };
  }

  private length(name: string, count: CountNode, endsFile: boolean): Expression | 'all' {
    if (count === null || (count !== 'all' && 'until' in count))
      throw usage(`--type: ${name} takes a length`, `write ${name}[hdr.len], or ${name}[] for the rest of the file`);
    if (count !== 'all') return this.expression(count);
    this.checkEndsFile(`${name}[]`, endsFile);
    return count;
  }

  /** A count reads what came before the item, and `until` the item itself, so that is resolved later. */
  private repetition(count: CountNode, what: string, endsFile: boolean): () => Repetition {
    if (count === null) return () => ONCE;
    if (count === 'all') return (this.checkEndsFile(what, endsFile), () => ({ kind: 'all' }));
    if ('until' in count) return () => ({ kind: 'until', expression: this.expression(count.until) });
    const repetition = { kind: 'count', expression: this.expression(count) } as const;
    return () => (isOnce(repetition) ? ONCE : repetition);
  }

  private checkEndsFile(what: string, endsFile: boolean): void {
    if (endsFile) return;
    const name = /^(\S+)\[\]$/.exec(what)?.[1] ?? '(…)';
    throw usage(
      `${what} runs to the end of the file, so nothing can follow it`,
      `give it a count, as in ${name}[4] or ${name}[header.count]`,
    );
  }

  private expression(written: Expression): Expression {
    try {
      return resolveExpression(written, { ...this.names, roots: this.earlier }, undefined);
    } catch (error) {
      throw error instanceof StructdumpError && error.code === 'bad-hint'
        ? usage(`--type: ${error.message}`, error.help)
        : error;
    }
  }
}
