/** Numbers as spreadsheets and other tools write them, respelled as the text has them. What is in doubt is refused. */
import { StructdumpError } from '../support/errors.js';

/** As a spreadsheet shows a number that is too long for its cell. */
export const SHORTENED = /^[+-]?\d(?:[.,]\d+)?e\+?\d+$/i;

const DECIMAL = /^[+-]?\d*([.,])\d+(?:e[+-]?\d+)?$/i;
const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' \u00a0\u202f])\d{3}(?:\1\d{3})*(?:[.,]\d+)?$/;

function groupedError(text: string, path: string): StructdumpError {
  return new StructdumpError('value-type', `${text} may have a thousands separator, so it is not taken for ${path}`, {
    help: 'write numbers with no separator, as in 1234 or 1.234; in a spreadsheet, choose a format that has none',
  });
}

export class NumberSpelling {
  /** Undefined until a number leaves no doubt of it. */
  decimalMark: string | undefined;
  /** That of numbers such as 1,234, which came before any such number. */
  private assumedMark: string | undefined;

  /** `delimiter` is that of a CSV file. Spreadsheets that write decimal commas put semicolons between cells. */
  constructor(private readonly delimiter = ',') {
    this.decimalMark = delimiter === ',' ? '.' : undefined;
  }

  integer(text: string, path: string): string {
    // Python and pandas write a whole number as 3.0 once it has been a float, which holds 15 digits for certain.
    const whole = /^([+-]?)0*(\d+)$/.exec(text) ?? /^([+-]?)0*(\d{1,15})[.,]00?$/.exec(text);
    if (whole !== null) return whole[1] + whole[2];
    if (GROUPED.test(text)) throw groupedError(text, path);
    if (!SHORTENED.test(text) && !/^[+-]?\d+[.,]00?$/.test(text)) return text;
    throw new StructdumpError(
      'value-type',
      `${text} may have been rounded, so it is not taken for the integer ${path}`,
      {
        help: 'spreadsheets keep 15 digits and jq about 16: import this column as text, and leave such numbers as strings',
      },
    );
  }

  fraction(text: string, path: string): string {
    const mark = DECIMAL.exec(text)?.[1];
    if (mark === undefined) {
      if (GROUPED.test(text)) throw groupedError(text, path);
      return text.replace(/^([+-]?)0+(?=\d+$)/, '$1');
    }
    const { decimalMark, assumedMark, delimiter } = this;
    if (MAY_BE_THOUSANDS.test(text)) {
      if (mark !== (decimalMark ?? assumedMark ?? (delimiter === ';' ? mark : '.'))) throw groupedError(text, path);
      if (decimalMark === undefined) this.assumedMark = mark;
    } else if (mark === (assumedMark ?? mark) || decimalMark !== undefined) this.decimalMark ??= mark;
    else {
      throw new StructdumpError('value-type', `${text} has another decimal mark than the numbers before it`, {
        help: `the ${assumedMark} in those may stand for thousands: write numbers with no such separator`,
      });
    }
    return text.replace(',', '.');
  }
}
