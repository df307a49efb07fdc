/** What can be told about an undefined macro from its name alone. It only ever leads to a refusal or a warning. */
import type { Token } from './tokens.js';

const LAYOUT_WORD = /^(?:(?:un)?pack(?:ed|ing|on|off)?|(?:un)?align(?:ed|ment|as)?|[be]pstruct)$/;
const FILLER_WORD =
  /^(?:attr|attribute|struct|union|enum|pragma|gcc|gnu|declspec|begin|start|end|pre|post|push|pop|on|off|to|set|reset)$/;

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter((word) => word !== '');
}

export function looksLikeMacro({ text }: Token): boolean {
  return text.startsWith('_') || !/[a-z]/.test(text);
}

export function mentionsLayout({ text }: Token): boolean {
  return /pack|align/i.test(text) && wordsOf(text).some((word) => LAYOUT_WORD.test(word));
}

/** Whether the name speaks of layout and of nothing else, as `__packed` and `PACK_STRUCT_END` do. */
export function namesOnlyLayout(name: string): boolean {
  const words = wordsOf(name).filter((word) => !FILLER_WORD.test(word));
  return words.length > 0 && words.every((word) => LAYOUT_WORD.test(word));
}

/** The cure for an undefined macro, with the definition that its name suggests. */
export function supplyMacro({ text }: Token, takesArguments = false): string {
  const supply = 'add the folder of its header with -I, or define it';
  if (text === '__packed') {
    return `${supply}: -D '__packed=__attribute__((packed))' for GCC, -D __CC_ARM for Keil or -D __ICCARM__ for IAR`;
  }
  let definition = `${text}${takesArguments ? '(...)' : ''}=…`;
  if (/^_*packed_(?:struct|union)$/i.test(text)) definition = `${text}=${wordsOf(text)[1]} __attribute__((packed))`;
  else if (takesArguments && /align/i.test(text)) definition = `${text}(n)=__attribute__((aligned(n)))`;
  else if (!takesArguments && /packed_*$/i.test(text)) definition = `${text}=__attribute__((packed))`;
  return `${supply}, as in -D '${definition}'`;
}
