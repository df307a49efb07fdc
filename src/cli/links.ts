/** What a path leads to: a file behind symbolic links, or a descriptor that is open already. */
import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** Where `/dev/stdout` and `/dev/fd/3` lead: on Linux, under /proc. */
const DESCRIPTOR_PATH = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

export type LinkEnd =
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'descriptor'; readonly descriptor: number }
  | { readonly kind: 'descriptor of another process' };

/** The file need not exist yet. Call `stat` first, which fails on a loop of links. */
export function followLinks(given: string): LinkEnd {
  for (let path = given; ; path = resolve(dirname(path), readlinkSync(path))) {
    path = join(realpathSync.native(dirname(path)), basename(path));
    const [, owner, descriptor] = DESCRIPTOR_PATH.exec(path) ?? [];
    if (descriptor !== undefined) {
      const isOurs = owner === undefined || owner === readlinkSync('/proc/self');
      return isOurs
        ? { kind: 'descriptor', descriptor: Number(descriptor) }
        : { kind: 'descriptor of another process' };
    }
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return { kind: 'file', path };
  }
}
