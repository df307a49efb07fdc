/** Finds the members that paths name, record after record, for `get` and `--at`. */
import type { Contents } from '../../binary/record-sink.js';
import type { ObjectType } from '../../schema/fields.js';
import { StructdumpError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { idOf, recordTypesOf, rowTypesOf, type Section, sectionOf, type ShownGraph, type View } from '../view.js';
import type { MemberPath } from './member-path.js';
import { type Found, type Route, routesTo } from './routes.js';

/** Past this many, looking for a misspelt ID would take longer than the search. */
const MOST_SUGGESTED = 2000;

export interface Answer {
  readonly section: Section;
  readonly route: Route;
  readonly found: Found;
}

export interface Answers extends Pick<View, 'flush' | 'end'> {
  /** By path: the types that have its member. */
  begin?(routes: readonly ReadonlyMap<ObjectType, Route>[]): void;
  /** By path: what one section holds. Not called for one that holds none of them. */
  answers(answers: readonly (Answer | undefined)[]): void;
}

/** A path that finds nothing in the whole input is an error. */
export class LookUp implements View {
  private routes: Map<ObjectType, Route>[] = [];
  /** By path: whether a section was the one that it names, and whether one had the member. */
  private readonly progress: ('nothing' | 'section' | 'member')[];
  private readonly ids = new Set<string>();

  /** A path with no ID is for the records; with `inAnySection`, for all that they lead to as well. */
  constructor(
    private readonly paths: readonly MemberPath[],
    private readonly inAnySection: boolean,
    private readonly receiver: Answers,
  ) {
    this.progress = paths.map(() => 'nothing');
  }

  begin(contents: Contents): void {
    const [records, all] = [recordTypesOf(contents), rowTypesOf(contents)];
    this.routes = this.paths.map(({ id, steps }) =>
      routesTo(id !== undefined || this.inAnySection ? all : records, steps),
    );
    this.receiver.begin?.(this.routes);
  }

  record(section: Section): void {
    this.search(section, section.number);
  }

  graph(graph: ShownGraph): void {
    let record = graph.records.get(graph.names.graph.roots[0]);
    for (const object of graph.sections) {
      const section = sectionOf(graph, object);
      this.search(section, (record = section.number ?? record));
    }
  }

  flush(): void {
    this.receiver.flush();
  }

  end(): void {
    this.receiver.end();
    this.paths.forEach(({ text, record, id }, index) => {
      if (this.progress[index] === 'member') return;
      if (this.progress[index] === 'section') {
        throw new StructdumpError('unknown-member', `${text} has no value here`, {
          help: 'it is past the count of its array, behind a pointer that leads nowhere, or not the live member of its union',
        });
      }
      if (id !== undefined) {
        const help = suggest(`@${id}`, this.ids) ?? "records have IDs only with a key hint; name one as in '[0]'";
        throw new StructdumpError('undefined-id', `nothing that has this member has the ID @${id}`, { help });
      }
      if (record === undefined) return;
      throw new StructdumpError('ambiguous-record', `there is no record [${record}] that has this member`, {
        help: 'records count from 0, and --last 1 picks the last',
      });
    });
  }

  /** `number` is that of the record that the section belongs to. */
  private search(section: Section, number: number | undefined): void {
    const answers = this.paths.map((path, index) => {
      const route = this.routes[index].get(section.type);
      if (route === undefined || (path.record ?? number) !== number || !this.isNamed(section, path)) return undefined;
      const found = route.find(section);
      if (this.progress[index] !== 'member') this.progress[index] = found === undefined ? 'section' : 'member';
      return found && { section, route, found };
    });
    if (answers.some((answer) => answer !== undefined)) this.receiver.answers(answers);
  }

  private isNamed(section: Section, { id }: MemberPath): boolean {
    if (id === undefined) return this.inAnySection || section.number !== undefined;
    const own = idOf(section);
    if (own !== undefined && this.ids.size < MOST_SUGGESTED) this.ids.add(`@${own}`);
    return own === id;
  }
}
