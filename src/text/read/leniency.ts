/** What the user allows when text and schema differ, and the list of what was allowed. */
import type { StructdumpError, Warn } from '../../support/errors.js';

export interface LeniencyOptions {
  readonly missing?: 'zero' | 'error';
  readonly unknown?: 'drop' | 'error';
  readonly warn: Warn;
}

export class Leniency {
  private readonly told = new Set<string>();

  constructor(private readonly options: LeniencyOptions) {}

  get zeroesMissing(): boolean {
    return this.options.missing === 'zero';
  }

  missing(name: string, error: () => StructdumpError): void {
    if (!this.zeroesMissing) throw error();
    this.tell(`${name} is not in the text, so it is zero`);
  }

  unknown(name: string, error: () => StructdumpError): void {
    if (this.options.unknown !== 'drop') throw error();
    this.tell(`${name} is not in the schema, so it was dropped`);
  }

  /** A section that only a dropped member led to goes with it. */
  unreached(label: string, error: () => StructdumpError): void {
    if (![...this.told].some((message) => message.endsWith('dropped'))) throw error();
    this.tell(`what only dropped members led to, of type ${label}, was dropped`);
  }

  /** Says each thing once, however many records and array elements it holds for. */
  tell(message: string, help?: string): void {
    const general = message.replace(/\[\d+\]/g, '[]');
    if (!this.told.has(general)) this.options.warn({ message: general, help });
    this.told.add(general);
  }
}
