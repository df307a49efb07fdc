/** The ways in which compilers could have laid the header out. */
import { ifUsable } from '../../convert/named-types.js';
import type { LoadedSchema } from '../../convert/load-schema.js';
import { loadSettings, type Settings } from '../../convert/settings.js';
import { isRecord, type RecordType, type Type } from '../../schema/types.js';
import type { Option } from '../proposal.js';
import { withOptions } from '../reading.js';

/** One of each family of layouts, the commonest first. Byte order is tried apart from these. */
const TARGETS = ['arm-none-eabi', 'arm-linux', 'x86_64-linux', 'x86_64-windows', 'avr', 'i386-linux', 'msp430'];
const PACKS = [1, 2, 4];

/** How much evidence, in bits, it takes to make up for each departure from the options that were given. */
const COSTS = { target: 2, givenTarget: 10, pack: 3, rarePack: 6, shortEnums: 5, endian: 3 };

export interface Variant {
  readonly loaded: LoadedSchema;
  /** What it changes about sizes and offsets. */
  readonly options: readonly Option[];
  readonly flippedTo?: 'little' | 'big';
  readonly cost: number;
  /** Other options that give the very same layout. */
  readonly sameAs: (readonly Option[])[];
}

export function optionsOf({ options, flippedTo }: Variant): readonly Option[] {
  return flippedTo === undefined ? options : [...options, ['endian', flippedTo]];
}

export function shapeOf(type: Type): string {
  if (type.kind === 'array') return `${type.length}*${type.element.size}:${shapeOf(type.element)}`;
  if (!isRecord(type)) return `${type.size}`;
  const members = type.members.map(
    ({ offset, bits, type }) => `${offset}${bits ? `.${bits.start}` : ''}=${shapeOf(type)}`,
  );
  return `{${members.join(' ')}}`;
}

function shapeOfAll(records: readonly RecordType[]): string {
  return records.map((record) => `${record.size}${shapeOf(record)}`).join();
}

/** The first is the one that the settings give, unless the header refuses that. */
export function variantsOf(settings: Settings, given: LoadedSchema | undefined): Variant[] {
  if (given !== undefined && given.origin !== 'header') return [{ loaded: given, options: [], cost: 0, sameAs: [] }];
  const load = (options: readonly Option[]): LoadedSchema | undefined =>
    ifUsable(() => loadSettings(withOptions(given?.options ?? settings, options), () => undefined));
  const byShape = new Map<string, Variant>();
  const add = (options: readonly Option[], cost: number, loaded = load(options)): void => {
    const schema = ifUsable(() => loaded?.schema);
    if (loaded === undefined || schema === undefined) return;
    const shape = schema.target.endian + shapeOfAll(schema.records);
    const same = byShape.get(shape);
    if (same === undefined) byShape.set(shape, { loaded, options, cost, sameAs: [] });
    else if (cost < same.cost) byShape.set(shape, { loaded, options, cost, sameAs: [same.options, ...same.sameAs] });
    else same.sameAs.push(options);
  };

  add([], 0, given);
  const targetCost = (given?.options ?? settings).target === undefined ? COSTS.target : COSTS.givenTarget;
  for (const [rank, target] of TARGETS.entries()) {
    if (target !== given?.types.target.name) add([['target', target]], targetCost + rank / 2);
  }
  if (settings.shortEnums === undefined && [...byShape.values()].some(({ loaded }) => loaded.schema.enums.length > 0)) {
    add([['short-enums', true]], COSTS.shortEnums);
  }
  // A header that asserts its size may load only when it is packed.
  const bases = byShape.size > 0 ? [...byShape.values()] : [{ options: [], cost: 0, loaded: undefined }];
  for (const { options, cost, loaded } of settings.pack === undefined ? bases : []) {
    const mayChange = (pack: number): boolean => loaded?.schema.records.some(({ align = 1 }) => align > pack) ?? true;
    for (const pack of PACKS.filter(mayChange))
      add([...options, ['pack', pack]], cost + (pack === 1 ? COSTS.pack : COSTS.rarePack));
  }

  return [...byShape.values()].flatMap((variant) => {
    const flippedTo = variant.loaded.types.target.endian === 'little' ? 'big' : 'little';
    const loaded = settings.endian === undefined ? load([...variant.options, ['endian', flippedTo]]) : undefined;
    return loaded === undefined
      ? variant
      : [variant, { ...variant, loaded, flippedTo, cost: variant.cost + COSTS.endian }];
  });
}
