import { describe, expect, it } from 'vitest';
import { isOwnText } from '../../src/convert/sniff.js';

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('our own text', () => {
  it.each([
    '%structdump 1\n%kind raw\n',
    '[cfg]\nbaud = 9600\n',
    '# Factory defaults\r\n\r\n  [ struct cfg @a-1 ]  # the first\r\nbaud=9600',
    `${'# A long licence, in a few more words than it needs.\n'.repeat(200)}[cfg]\n`,
    '[größe]\n',
    'net.port = 80\n# Why\nhosts[0] = "a"\n',
  ])('is told by its form: %#', (text) => {
    for (const saved of [Buffer.from(text), Buffer.from(`\ufeff${text}`), utf16(text), utf16(text).swap16()])
      expect(isOwnText(saved)).toBe(true);
  });

  it.each(['', '#1234567', '[boot]  ', '[12]\nab', 'delay=3\n', 'a = 1\nb\n', 'a = 1\n\x01\x02', '# no\n\x01[cfg]\n'])(
    'is not a struct of plain ASCII: %j',
    (text) => expect(isOwnText(Buffer.from(text))).toBe(false),
  );
});
