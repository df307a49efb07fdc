/** Merges three versions of a file that git holds, each read with the header of its time. */
import { extname } from 'node:path';
import { startsWithPackMagic } from '../../binary/pack/format.js';
import { mapVersions, type Side, SIDES, type Versions } from '../../compare/merge/conflicts.js';
import { mergeFiles } from '../../compare/merge/files.js';
import { type MergeResult, refusal } from '../../compare/merge/merge.js';
import { escapeGlob } from '../../convert/glob.js';
import type { BinaryRequest } from '../../convert/read-binary.js';
import { binaryRequest, type Settings } from '../../convert/settings.js';
import { sameSchema } from '../../document/gather.js';
import type { ByteSource } from '../../support/byte-source.js';
import { warn } from '../report.js';
import { agree, type Layout, layoutOf, unlessRefused } from './layout.js';
import { commitsBeingMerged, type Origin, originOf } from './origin.js';
import type { Repository } from './repository.js';
import { settingsAt, todaysSettings } from './revision.js';
import { Snapshots } from './snapshot.js';

/** Stands for the merge of two ancestors that conflict, where text would have conflict markers. */
export const NO_ANCESTOR = Buffer.from('structdump: the ancestors of this file conflict\n');

/** What git hands a merge driver in place of a file that Git LFS holds. */
const LFS_POINTER = Buffer.from('version https://git-lfs');

export interface Revision {
  readonly file: ByteSource;
  /** Git's name for its bytes. */
  readonly blob: string;
}

export interface RevisionMerge {
  /** The file's name in the repository. */
  readonly name: string;
  readonly versions: Versions<Revision>;
  readonly rule: Settings;
  readonly prefer?: Side;
  /** True in the merge driver: git writes the merged header only afterwards, so today's is that of ours. */
  readonly isHeaderPending: boolean;
}

export interface RevisionResult extends MergeResult {
  /** The sides whose bytes are laid out as the merged header will have it. */
  readonly fitting: readonly Side[];
  /** Set where neither is, and the file is an image. */
  readonly isImage?: boolean;
}

/** A version, and what its commit says of it. */
interface Dated {
  readonly file: ByteSource;
  readonly origin?: Origin;
  /** Undefined where that is not known; it is then taken to be today's. */
  readonly layout?: Layout;
  /** Whether today's header reads it rightly. */
  readonly isCurrent: boolean;
}

function startsWith(file: ByteSource, start: Buffer): boolean {
  return start.equals(file.read(0, start.length));
}

/** Which side has the layout that the merged header will give; or why neither is known to. */
function chooseLayout({ base, ours, theirs }: Versions<Dated>, isHeaderPending: boolean): Side | { reason: string } {
  if (ours.isCurrent && (theirs.isCurrent || agree(base?.layout, theirs.layout))) return 'ours';
  if (theirs.isCurrent && agree(base?.layout, ours.layout)) return 'theirs';
  if (ours.isCurrent && base?.layout !== undefined && base.isCurrent && isHeaderPending) return 'theirs';
  return { reason: `${ours.isCurrent ? 'theirs' : 'ours'} was committed with a header that lays it out differently` };
}

class RevisionMerger {
  private readonly today: BinaryRequest;

  constructor(
    private readonly snapshots: Snapshots,
    private readonly merge: RevisionMerge,
  ) {
    this.today = binaryRequest(todaysSettings(snapshots, merge.rule), warn);
  }

  run(): RevisionResult {
    const { versions, prefer, isHeaderPending } = this.merge;
    const dated = mapVersions(versions, (version) => this.date(version));
    const side = chooseLayout(dated, isHeaderPending);
    const misfit = (reason: string): RevisionResult => ({
      ...refusal(reason),
      fitting: [],
      isImage: dated.ours.layout?.contents.kind === 'image',
    });
    if (typeof side === 'object') return misfit(side.reason);
    if (isHeaderPending && this.isLeftBehind(dated.theirs, dated[side]))
      return misfit('theirs has a header that lays it out differently, and has not migrated it');
    const fitting = SIDES.filter((each) => each === side || (dated[each].isCurrent && dated[side].isCurrent));
    if ([versions.base, versions.ours, versions.theirs].some((each) => each && startsWith(each.file, NO_ANCESTOR)))
      return { ...refusal('the branches have several ancestors in common, and those conflict'), fitting };
    const current = (isHeaderPending && this.newerRequest(dated)) || this.today;
    const files = mapVersions(dated, ({ file, layout, isCurrent }) => ({
      file,
      request: { ...(isCurrent || layout === undefined ? current : layout.request), warn },
    }));
    const hasOneLayout = fitting.length === 2 && dated.base?.isCurrent !== false;
    return { ...mergeFiles(files, { prefer, layout: hasOneLayout ? undefined : side }), fitting };
  }

  private layoutAt(origin: Origin, file: ByteSource): Layout | undefined {
    const settings = unlessRefused(() => settingsAt(this.snapshots, origin, this.merge.rule));
    return (
      settings &&
      layoutOf(
        file,
        binaryRequest(settings, () => undefined),
      )
    );
  }

  private date({ file, blob }: Revision): Dated {
    if (file.size === 0 || startsWithPackMagic(file.read(0, 16))) return { file, isCurrent: true };
    const { name } = this.merge;
    const find = (pathspec: string): Origin | undefined =>
      originOf(this.snapshots.repository, blob, { pathspec, accepts: () => true });
    // One side may have renamed the file.
    const origin = find(`:(literal)${name}`) ?? find(`:(glob)**/*${escapeGlob(extname(name))}`);
    const layout = origin && this.layoutAt(origin, file);
    return { file, origin, layout, isCurrent: layout === undefined || agree(layout, layoutOf(file, this.today)) };
  }

  /** Whether their branch went on to change the header, but not this file. A merge commit would hide that for good. */
  private isLeftBehind({ file, origin, layout }: Dated, target: Dated): boolean {
    if (origin === undefined || layout === undefined) return false;
    return commitsBeingMerged().some((commit) => {
      const tip = { commit, name: origin.name };
      if (commit === origin.commit || agree(layout, this.layoutAt(tip, file))) return false;
      return !agree(target.layout, this.layoutAt(tip, target.file));
    });
  }

  /** Where theirs alone has changed the header without moving a member, it may know more: a checksum, say. */
  private newerRequest({ base, ours, theirs }: Versions<Dated>): BinaryRequest | undefined {
    if (base?.layout === undefined || theirs.layout === undefined || !theirs.isCurrent) return undefined;
    const { schema } = base.layout.contents;
    const today = layoutOf(ours.file, this.today)?.contents.schema;
    const isTheirsAlone = today && sameSchema(schema, today) && !sameSchema(schema, theirs.layout.contents.schema);
    return isTheirsAlone ? theirs.layout.request : undefined;
  }
}

export function mergeRevisions(repository: Repository, merge: RevisionMerge): RevisionResult {
  if (startsWith(merge.versions.ours.file, LFS_POINTER))
    return { ...refusal('Git LFS holds its contents'), fitting: SIDES };
  return Snapshots.with(repository, (snapshots) => new RevisionMerger(snapshots, merge).run());
}
