/** The parts of one layout as a tree, listed from top to bottom. The first node stands for the whole block. */
import type { PagePart, PartKind } from '../page-data.js';

export interface TreeNode {
  readonly path: string;
  /** The last step of the path. */
  readonly name: string;
  readonly kind: PartKind | 'group';
  readonly depth: number;
  readonly parent: number;
  /** Its index in the layout; for a group, that of its first part. */
  readonly part: number;
  readonly start: number;
  end: number;
  /** The index of the first node that is not inside it. */
  next: number;
}

const STEP = /\[[^\]]*\]|\.?[^.[]+/g;

export class Outline {
  readonly nodes: TreeNode[];
  /** By part: its node. */
  readonly partNodes: number[] = [];
  /** By byte: the first node that holds it. */
  readonly owners: Int32Array;
  readonly hasWrong: boolean;

  constructor(parts: readonly PagePart[], size: number) {
    const kind = parts.length === 0 ? 'outside' : 'group';
    this.nodes = [{ path: '', name: '', kind, depth: 0, parent: -1, part: 0, start: 0, end: size, next: 1 }];
    this.owners = new Int32Array(size);
    this.hasWrong = parts.some(([, , , kind]) => kind === 'wrong');
    const open = [0];
    parts.forEach(([path, start, length, kind], part) => {
      // Padding has no path, and goes beside the member that comes after it.
      const steps = path === '' ? [...this.stepsAround(parts, part, open), ''] : (path.match(STEP) ?? []);
      let prefix = '';
      steps.forEach((step, index) => {
        const [depth, isLast] = [index + 1, index === steps.length - 1];
        prefix += step;
        if (!isLast && depth < open.length && this.nodes[open[depth]].path === prefix) return;
        open.length = depth;
        const place = { depth, parent: open[index], part, start, end: start + length, next: this.nodes.length + 1 };
        const name = step.replace(/^\./, '');
        const node = this.nodes.push({ path: step && prefix, name, kind: isLast ? kind : 'group', ...place }) - 1;
        if (isLast) this.partNodes.push(node);
        else open.push(node);
      });
      for (const group of open.map((index) => this.nodes[index])) {
        group.end = Math.max(group.end, start + length);
        group.next = this.nodes.length;
      }
      for (let at = start; at < start + length; at++) this.owners[at] ||= this.nodes.length - 1;
    });
  }

  /** The steps of the open groups that go on after the part at `index`. */
  private stepsAround(parts: readonly PagePart[], index: number, open: readonly number[]): string[] {
    while (parts[index]?.[0] === '') index++;
    const steps = parts[index]?.[0].match(STEP) ?? [];
    return steps.filter(
      (_, i) => i + 1 < open.length && this.nodes[open[i + 1]].path === steps.slice(0, i + 1).join(''),
    );
  }
}
