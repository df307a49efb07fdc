import type { Token } from '../tokens.js';

/** The word by which the grammar knows each keyword, in all its spellings. */
const SPELLINGS = {
  basic: 'void char short int long float double signed __signed __signed__ unsigned _Bool __int128',
  qualifier:
    'const __const __const__ volatile __volatile __volatile__ restrict __restrict __restrict__ __extension__ ' +
    'inline __inline __inline__ __forceinline _Noreturn _Nullable _Nonnull _Null_unspecified __unaligned __w64 ' +
    '__cdecl _cdecl __stdcall _stdcall __fastcall __vectorcall ' +
    // CMSIS defines these as const or volatile, in a header that is often not at hand.
    '__I __O __IO __IM __OM __IOM',
  storage: 'typedef extern static auto register constexpr _Thread_local thread_local __thread',
  struct: 'struct',
  union: 'union',
  enum: 'enum',
  asm: 'asm __asm __asm__',
  typeof: 'typeof __typeof __typeof__ typeof_unqual __typeof_unqual__',
  sizeof: 'sizeof _Alignof alignof __alignof __alignof__',
  _Alignas: '_Alignas alignas',
  _Atomic: '_Atomic',
  _BitInt: '_BitInt',
  _Complex: '_Complex __complex __complex__',
  _Static_assert: '_Static_assert static_assert',
  __attribute__: '__attribute__ __attribute',
  __declspec: '__declspec _declspec',
  __builtin_offsetof: '__builtin_offsetof',
};

const KEYWORDS = new Map<string, string>();
for (const [word, spellings] of Object.entries(SPELLINGS)) {
  for (const spelling of spellings.split(' ')) KEYWORDS.set(spelling, word);
}

export function wordOf({ kind, text }: Token): string {
  if (kind === 'name') return KEYWORDS.get(text) ?? 'name';
  if (kind === 'symbol') return text[0] === '"' || text[0] === "'" ? '@' : text;
  return kind;
}

export function isTagKeyword(token: Token | undefined): boolean {
  return token?.text === 'struct' || token?.text === 'union' || token?.text === 'enum';
}

export function isAttributeKeyword(token: Token | undefined): boolean {
  const word = token && wordOf(token);
  return word === '__attribute__' || word === '__declspec' || word === '_Alignas';
}

export function isTypeKeyword(token: Token): boolean {
  return /^(?:basic|struct|union|enum|typeof|_Atomic|_BitInt|_Complex|qualifier)$/.test(wordOf(token));
}
