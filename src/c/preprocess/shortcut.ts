/**
 * Reading the machine's stdio.h takes many times as long as reading a typical header, which needs it only for
 * prototypes. So we first try the built-in stand-ins, and start again the moment that the real ones could matter.
 */

const REPLACEABLE =
  /^(?:std(?:io|lib)|strings?|ctype|math|errno|assert|inttypes|limits|time|unistd|endian|memory|malloc|sys\/types)\.h$/;
const GUARD = /_H(?:_INCLUDED)?_*$/;
const NOT_FROM_THE_LIBRARY = /^(?:__cplusplus|_WIN(?:32|64)|_MSC_VER|__(?:APPLE|clang|AVR|arm)__|N?DEBUG)$/;

export class ShortcutFails extends Error {}

export class Shortcut {
  private readonly replaced = new Set<string>();
  private isOpen = true;

  get isTaken(): boolean {
    return this.replaced.size > 0;
  }

  /** Whether the stand-in is to be read in place of this header of the machine. */
  replaces(header: string): boolean {
    if (this.isOpen && REPLACEABLE.test(header)) this.replaced.add(header);
    return this.replaced.has(header);
  }

  noteSystemHeader(): void {
    if (this.isTaken) throw new ShortcutFails();
    this.isOpen = false;
  }

  /** A library header that follows may test the user's macro, or redefine it. */
  noteDefinition(macro: string): void {
    if (!GUARD.test(macro)) this.isOpen = false;
  }

  noteUndefined(macro: string, isGuard: boolean): void {
    if (this.isTaken && !(isGuard && GUARD.test(macro)) && !NOT_FROM_THE_LIBRARY.test(macro)) throw new ShortcutFails();
  }
}
