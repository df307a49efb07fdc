/** The part of the generated code that a program calls: the functions and the member table. */
import { namedMembers } from '../../schema/members.js';
import { spellType } from '../../schema/spelling.js';
import type { Member, RecordType } from '../../schema/types.js';
import { braced, identifier, stringLiteral, typeName } from '../c-text.js';
import { lvalueOfType, memberLvalue, offsetIn } from '../lvalues.js';

interface Entry {
  readonly name: string;
  /** Absent where the one before says it all. */
  readonly comment?: string;
  readonly parameters: readonly [string] | readonly [string, string];
  readonly body: string;
}

export class Interface {
  private readonly type: string;
  private readonly members: readonly Member[];
  private readonly macro: string;

  /** `schema` points to the tables in C. */
  constructor(
    private readonly prefix: string,
    root: RecordType,
    private readonly schema: string,
  ) {
    this.type = typeName(root.cName as string);
    this.members = [...namedMembers(root).values()].map(({ member }) => member);
    this.macro = prefix.toUpperCase();
  }

  declarations(): string {
    const { prefix, macro, members } = this;
    const list = members.map((member) => ` \\\n  X(${identifier(member.name as string)})`).join('');
    const prototypes = this.entries().map(
      (entry) => `${entry.comment ? `\n/* ${entry.comment} */\n` : ''}${this.signature(entry, [])};`,
    );
    return [
      `#define ${macro}_MEMBER_COUNT ${members.length}`,
      `#define ${macro}_MEMBERS(X)${list}`,
      '',
      `extern const struct structdump_member ${prefix}_members[${macro}_MEMBER_COUNT];`,
      ...prototypes,
    ].join('\n');
  }

  definitions(): string {
    const rows = this.members.map((member) => `  ${this.memberRow(member)},\n`).join('');
    return [
      `const struct structdump_member ${this.prefix}_members[${this.macro}_MEMBER_COUNT] = {\n${rows}};`,
      ...this.entries().map(
        (entry) =>
          `${this.signature(entry, entry.parameters.length === 1 ? ['sd_one'] : ['sd_io', 'sd_record'])} {\n  ${entry.body}\n}`,
      ),
    ].join('\n\n');
  }

  private memberRow(member: Member): string {
    const { name = '', type, bits, declaredType = spellType(type) } = member;
    const root = lvalueOfType(this.type);
    const hasSize = bits === undefined && !(type.kind === 'array' && type.length === undefined);
    const size = hasSize ? `sizeof(${memberLvalue(root, member).value})` : 0;
    return braced([stringLiteral(name), stringLiteral(declaredType), offsetIn(root, member), size, bits?.width ?? 0]);
  }

  /** A prototype names no parameter, so no macro of the user's can get in its way. */
  private signature({ name, parameters }: Entry, names: readonly string[]): string {
    const list = parameters.map((type, index) => type + (names[index] ?? '')).join(', ');
    return `${name === 'free' ? 'void' : 'int'} ${this.prefix}_${name}(${list})`;
  }

  private entries(): Entry[] {
    const { type, schema } = this;
    const [file, stream, given, taken] = ['FILE *', 'struct structdump_stream *', `const ${type} *`, `${type} **`];
    const write = (isText: number): string => `return structdump_write_one(${schema}, sd_io, ${isText}, sd_record);`;
    const take = (call: string): string =>
      ['void *sd_root;', `int sd_status = ${call};`, '*sd_record = sd_root;', 'return sd_status;'].join('\n  ');
    const read = (isText: number): string => take(`structdump_read_one(${schema}, sd_io, ${isText}, &sd_root)`);
    return [
      {
        name: 'write',
        comment: 'A whole pack of one record. Each int is 0, or a status for structdump_strerror.',
        parameters: [file, given],
        body: write(0),
      },
      { name: 'read', parameters: [file, taken], body: read(0) },
      { name: 'write_text', comment: 'The same, as a dump.', parameters: [file, given], body: write(1) },
      { name: 'read_text', parameters: [file, taken], body: read(1) },
      {
        name: 'free',
        comment: 'Frees the record and all that it reaches, each block once.',
        parameters: [`${type} *`],
        body: `structdump_free(${schema}, sd_one);`,
      },
      {
        name: 'send',
        comment: 'Any number of records, then the end mark, for which receive returns STRUCTDUMP_END.',
        parameters: [stream, given],
        body: `return structdump_send(${schema}, sd_io, sd_record);`,
      },
      { name: 'finish', parameters: [stream], body: `return structdump_finish(${schema}, sd_one);` },
      { name: 'receive', parameters: [stream, taken], body: take(`structdump_receive(${schema}, sd_io, &sd_root)`) },
    ];
  }
}
