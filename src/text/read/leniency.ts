/** What the user allows when text and schema differ, and the list of what was allowed. */
import type { StructdumpError, Warn, Warning } from '../../support/errors.js';

export interface LeniencyOptions {
  readonly missing?: 'zero' | 'error';
  readonly unknown?: 'drop' | 'error';
  readonly fixChecksums?: boolean;
  readonly warn: Warn;
}

function anyIndex(path: string): string {
  return path.replace(/\[\d+\]/g, '[]');
}

export class Leniency {
  private readonly told = new Set<string>();

  /** Without `hasOptions`, the user has no way to allow anything, so errors do not offer one. */
  constructor(
    private readonly options: LeniencyOptions,
    private readonly hasOptions = true,
  ) {}

  dropHelp(what: string): string | undefined {
    return this.hasOptions ? `add --unknown drop to leave ${what} out` : undefined;
  }

  /** A checksum that will be recomputed needs no value. */
  get fixesChecksums(): boolean {
    return this.options.fixChecksums === true;
  }

  get zeroesMissing(): boolean {
    return this.options.missing === 'zero';
  }

  /** `range` names the elements that are missing, where not all are. */
  missing(name: string, range: string, error: () => StructdumpError): void {
    if (!this.zeroesMissing) throw error();
    this.tell(`${anyIndex(name)}${range} is not in the text, so it is zero`);
  }

  unknown(name: string, error: () => StructdumpError): void {
    if (this.options.unknown !== 'drop') throw error();
    this.tell(`${anyIndex(name)} is not in the schema, so it was dropped`);
  }

  /** A section that only a dropped member led to goes with it. */
  unreached(label: string, error: () => StructdumpError): void {
    if (![...this.told].some((message) => message.endsWith('dropped'))) throw error();
    this.tell(`what only dropped members led to, of type ${label}, was dropped`);
  }

  /** `message` follows the name of the member. */
  note(name: string, message: string): void {
    this.tell(`${anyIndex(name)} ${message}`);
  }

  hasTold(message: string): boolean {
    return this.told.has(message);
  }

  /** Says each thing once, however many records it holds for. */
  tell(message: string): void {
    this.warnOnce({ message });
  }

  warnOnce(warning: Warning): void {
    if (!this.told.has(warning.message)) this.options.warn(warning);
    this.told.add(warning.message);
  }
}
