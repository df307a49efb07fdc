/** Whether all four bytes stand for themselves inside quotes: printable ASCII, and neither `"` nor `\`. */
export function isPlainWord(word: number): boolean {
  // Each term sets the top bit of some byte if any byte is, in turn: high, a control, a quote or a backslash.
  const odd =
    (word + 0x01010101) | (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  return (odd & 0x80808080) === 0;
}
