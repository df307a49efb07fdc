/** What stands between the public functions and the conversions: checked arguments, and results that the caller owns. */
import type { WarningOptions } from '../convert/options.js';
import { ByteBuffer, type ByteConsumer, type ByteSink, PIECE_SIZE } from '../support/byte-buffer.js';
import { asBuffer } from '../support/encoding.js';
import { StructdumpError, type Warn } from '../support/errors.js';
import { LONGEST_STRING } from '../support/host.js';
import { LIMITS } from '../support/limits.js';
import { printable } from '../support/words.js';
import { BYTES, checkValue, FUNCTION } from './check-options.js';

/** A warning may mean that bytes were left out, so it is never silent by default. */
export function warnOf({ onWarning }: WarningOptions): Warn {
  return onWarning ?? (({ message }) => console.warn(`structdump: ${printable(message)}`));
}

export function bytesOfText(text: string | Uint8Array): Uint8Array {
  if (typeof text !== 'string') checkValue('the text', text, { ...BYTES, wanted: 'a string or a Uint8Array' });
  else if (/\p{Cs}/u.test(text)) {
    throw new StructdumpError('encoding', 'the text has a lone surrogate, which is not a character', {
      place: { line: text.slice(0, text.search(/\p{Cs}/u)).split('\n').length },
      help: 'write a raw unit as an escape, such as \\x{d800}',
    });
  }
  return typeof text === 'string' ? Buffer.from(text) : text;
}

function gather(convert: (output: ByteSink) => void, most: number, cure: string): Uint8Array {
  const buffer = new ByteBuffer();
  convert((bytes) => {
    if (buffer.length + bytes.length <= most) return void buffer.append(bytes);
    throw new StructdumpError('limit', `the result has more than ${most} bytes`, { help: cure });
  });
  return buffer.contents();
}

export function gatherText(convert: (output: ByteSink) => void): string {
  return asBuffer(gather(convert, LONGEST_STRING, 'use createToText')).toString();
}

export function gatherBytes(convert: (output: ByteSink) => void): Uint8Array {
  return gather(convert, LIMITS.frameSize.most, 'use createFromText, or convert fewer records at a time').slice();
}

/** A piece of output is only ours during the call, so the caller gets a copy. */
export function copying(output: ByteSink): ByteSink {
  checkValue('output', output, FUNCTION);
  return (bytes) => void (bytes.length > 0 && output(new Uint8Array(bytes)));
}

/** After an error or the end, the consumer is in no state to go on. */
export function guarded(consumer: ByteConsumer): ByteConsumer {
  let isOpen = true;
  const close = (): void => {
    if (!isOpen)
      throw new StructdumpError('usage', 'this converter has ended or failed, or is being called by its own output');
    isOpen = false;
  };
  return {
    write(bytes) {
      checkValue('a piece of input', bytes, BYTES);
      close();
      for (let at = 0; at < bytes.length; at += PIECE_SIZE) consumer.write(bytes.subarray(at, at + PIECE_SIZE));
      isOpen = true;
    },
    end() {
      close();
      consumer.end();
    },
  };
}
