/** Reads hint words such as `scale=0.1 unit=degC`. Each hint reads its own argument. */
import { type ErrorCode, StructdumpError } from '../../support/errors.js';
import { nearest } from '../../support/suggest.js';
import { MEMBER_HINTS, TYPE_HINTS } from '../hints.js';
import { parseArgument } from '../syntax.js';
import type { ArgumentText, Hint } from './hint.js';

export interface HintWord {
  readonly word: string;
  readonly argument: unknown;
  /** As it was written. */
  readonly text: string;
  /** The same with numbers for its constants, for a new header that lacks them. */
  readonly fallback?: HintWord;
}

/** Cancels the hints that came from a comment or a dump. It is no hint itself. */
export const PLAIN_WORD = 'plain';

type Row = Pick<Hint<never, unknown, unknown>, 'form' | 'parse'>;

let knownRows: ReadonlyMap<string, Row> | undefined;

function allRows(): ReadonlyMap<string, Row> {
  knownRows ??= new Map<string, Row>([...Object.entries({ ...TYPE_HINTS, ...MEMBER_HINTS }), [PLAIN_WORD, {}]]);
  return knownRows;
}

class WordReader implements ArgumentText {
  private readonly rows = allRows();
  private wordStart = 0;

  constructor(
    private readonly line: string,
    private at: number,
    private readonly code: ErrorCode,
  ) {}

  all(): HintWord[] {
    const words: HintWord[] = [];
    for (
      this.match(/^[ \t]*/);
      !/^(#|$)/.test(this.line.slice(this.at, this.at + 1));
      this.match(/^[ \t]+|^$|^(?=#)/)
    ) {
      this.wordStart = this.at;
      const word = this.match(/^\w+/).toLowerCase();
      const row = this.rows.get(word) ?? this.refuse();
      const argument = row.parse && this.match(/^=/) && row.parse(this);
      words.push({ word, argument, text: this.line.slice(this.wordStart, this.at) });
    }
    return words;
  }

  read: ArgumentText['read'] = (rule) => {
    const { tree, end } = parseArgument(rule, this.line, this.at, this.code) ?? this.refuse();
    this.at = end;
    return tree;
  };

  match(pattern: RegExp): string {
    const [text] = pattern.exec(this.line.slice(this.at)) ?? this.refuse();
    this.at += text.length;
    return text;
  }

  oneOf<Choice extends string>(...choices: readonly Choice[]): Choice {
    const text = this.match(/^\w+/).toLowerCase();
    return choices.find((choice) => choice === text) ?? this.refuse();
  }

  private refuse(): never {
    const { line, wordStart, rows } = this;
    const [written] = /^\S*/.exec(line.slice(wordStart)) as string[];
    const [word] = /^\w*/.exec(written) as string[];
    const meant = nearest(word.toLowerCase(), rows.keys());
    const form = meant === undefined ? undefined : rows.get(meant)?.form;
    throw new StructdumpError(this.code, `cannot read the hint ${written}`, {
      place: { excerpt: line, column: wordStart + 1, length: Math.max(1, word.length) },
      help:
        meant === undefined
          ? `the hints are ${[...rows.keys()].join(', ')}`
          : `did you mean ${meant}${form ? `=${form}` : ''}?`,
    });
  }
}

/** The words run from `start` to the end of the line, or to a comment. */
export function parseWords(line: string, start = 0, code: ErrorCode = 'bad-hint'): HintWord[] {
  return new WordReader(line, start, code).all();
}

/** Whether it is a hint as `--hint` takes it, by its first word. */
export function looksLikeHint(text: string): boolean {
  const [, word, equals] = /^[\w$.:<>, ]+?\s+(\w+)(=|\s|$)/.exec(text.replace(/^(struct|union)\s+/, '')) ?? [];
  return equals === '=' || allRows().has(word);
}
