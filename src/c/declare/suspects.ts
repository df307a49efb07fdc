/** An undefined macro such as PACKED can leave valid C behind: `struct s {…} PACKED;` declares a variable. */
import type { Warning } from '../../support/errors.js';
import { errorAt, placeOf, type Token } from '../tokens.js';
import { broken, type Tag } from '../types.js';

const LAYOUT_WORD = /^(?:pack|packed|packing|align|aligned|alignment|unaligned)$/;
const FILLER_WORD = /^(?:attr|attribute|struct|union|enum|pragma|gcc|gnu|begin|start|end|pre|post|push|pop|on|off|to)$/;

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
function isLayoutMacro(name: Token): boolean {
  const isOnlyLayout = (): boolean =>
    wordsOf(name.text).every((word) => LAYOUT_WORD.test(word) || FILLER_WORD.test(word));
  return looksLikeMacro(name) && mentionsLayout(name) && isOnlyLayout();
}

function cure({ text }: Token): string {
  return `add the folder of its header with -I, or define it, as in -D '${text}=__attribute__((packed))'`;
}

export function undefinedMacroDoubt(name: Token, role: string): Warning {
  const message = `${name.text} is taken as ${role}; if it is an undefined macro, the layout may be wrong`;
  return { message, place: placeOf(name), help: cure(name) };
}

/** Refuses the definition if the name beside it is surely a macro, and doubts it if the name may be one. */
export function suspect(tag: Tag, name: Token, role: string, isDoubtful: boolean): void {
  if (isLayoutMacro(name)) {
    const message = `${name.text} looks like a macro that changes the layout, but is not defined`;
    tag.body = broken(errorAt(name, 'header-syntax', message, cure(name)));
  } else if (isDoubtful || (looksLikeMacro(name) && /(?:packed|aligned[\d_]*)_*$/i.test(name.text))) {
    tag.doubts.push(undefinedMacroDoubt(name, role));
  }
}
