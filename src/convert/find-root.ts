/** Decides where in an image to start: at `--root`, at the only variable of the type, or at the first byte. */
import type { VariablePlace } from '../elf/firmware.js';
import type { Program } from '../elf/program.js';
import type { Variable } from '../elf/variables.js';
import type { Schema } from '../schema/schema.js';
import { StructdumpError, type Warn, type Warning } from '../support/errors.js';
import { listSome } from '../support/suggest.js';
import { hex } from '../support/words.js';
import type { LoadedSchema } from './load-schema.js';
import type { OpenImage } from './open-image.js';
import type { LocationOptions } from './options.js';

export interface Root extends VariablePlace {
  readonly schema: Schema;
  readonly isVariable: boolean;
  /** Why the file must not be edited at this place. */
  readonly refusal?: StructdumpError;
}

export function noRootError(): StructdumpError {
  const help = 'add --root SYMBOL; or, to read its bytes as records, --kind raw';
  return new StructdumpError('usage', 'say which variable to read from this ELF file', { help });
}

function otherBuild({ firmware }: OpenImage, { elf }: Program): Warning | undefined {
  if (firmware?.code !== 'other-build' && firmware?.code !== 'unrelated') return undefined;
  // An AVR's RAM and EEPROM have the addresses of its code, and rightly hold none of it.
  if (firmware.code === 'unrelated' && !firmware.isFlash && firmware.hasSeparateMemories) return undefined;
  return {
    message: `the code in this image differs from that of ${elf.name}, so its variables may lie elsewhere`,
    help: 'give as --schema the very build that the image was made from, or give --root as an address',
  };
}

/** Warns, and gives the error for a command that would write. */
function doubt(warning: Warning | undefined, warn: Warn): StructdumpError | undefined {
  if (warning !== undefined) warn(warning);
  return warning && new StructdumpError('build-mismatch', `not edited, because ${warning.message}`, warning);
}

function namedVariable(name: string, image: OpenImage, loaded: LoadedSchema, warn: Warn): Root {
  const { program } = loaded;
  if (program === undefined) {
    const help = 'give the program as --schema, or give --root as an address';
    throw new StructdumpError('usage', `--root ${name} names a variable, which a header cannot place`, { help });
  }
  const variable = program.variable(name);
  const schema = loaded.resolve({ variable: { name: name.replace(/^.*:/, ''), type: variable.type } });
  const place = image.placeOf(variable);
  const [reason, help] = (place === undefined && image.firmware?.explainAbsence(variable)) || [];
  if (reason !== undefined) throw new StructdumpError('bad-address', `${name} ${reason}`, { help });
  const refusal = place && doubt(otherBuild(image, program), warn);
  // A linker script often pins a variable's address, but its first value moves with every change to the code.
  const isPinned = place?.moves.length === 0;
  return {
    address: variable.address,
    moves: [],
    ...place,
    schema,
    isVariable: true,
    refusal: isPinned ? undefined : refusal,
  };
}

function onlyVariable(image: OpenImage, schema: Schema, program: Program, warn: Warn): Root {
  const { firstAddress, firmware } = image;
  const [[type], [{ repetition }]] = [schema.roots, schema.sequence];
  const all = program.variablesOfType(type, repetition.kind !== 'bare');
  const placed = [...all].flatMap(([name, variable]: [string, Variable]) => {
    const place = firmware?.mayHold(variable) === false ? undefined : image.placeOf(variable);
    return place === undefined ? [] : { name, ...place };
  });
  const first = placed.find(({ address, moves }) => address === firstAddress && moves.length === 0);
  if (first === undefined && placed.length > 1) {
    const help = `choose one with --root: ${listSome(placed.map(({ name }) => name))}`;
    throw new StructdumpError('ambiguous-symbol', `there are ${placed.length} variables of type ${type.name}`, {
      help,
    });
  }
  if (first === undefined && placed.length === 1) {
    const [{ name, address, moves }] = placed;
    if (firmware?.code === 'absent') {
      const help = `give --root ${name}, or --root ${hex(firstAddress ?? 0)} for the start of the image`;
      warn({
        message: `reading ${name} at ${hex(address)}, the only variable of type ${type.name} in the image`,
        help,
      });
    }
    return { address, moves, schema, isVariable: true, refusal: doubt(otherBuild(image, program), warn) };
  }
  if (firstAddress === undefined) throw noRootError();
  const atStart = { address: firstAddress, moves: [], schema, isVariable: false };
  if (first !== undefined || firmware?.isFlash !== true) return atStart;
  const message = `the image holds no variable of type ${type.name}, so what is read is the start of the program`;
  const help = `give --root a variable or an address, or --root ${hex(firstAddress)} if that is what you mean`;
  warn({ message, help });
  return {
    ...atStart,
    refusal: new StructdumpError('usage', `say with --root where the ${type.name} to edit is`, { help }),
  };
}

export function findRoot(image: OpenImage, loaded: LoadedSchema, { root, offset }: LocationOptions, warn: Warn): Root {
  if (typeof root === 'string') return namedVariable(root, image, loaded, warn);
  const { schema, program } = loaded;
  const knowsVariables = image.firmware !== undefined || image.firstAddress === undefined;
  if (root === undefined && !offset && program !== undefined && knowsVariables)
    return onlyVariable(image, schema, program, warn);
  return {
    address: root === undefined ? (image.firstAddress ?? 0n) : BigInt(root),
    moves: [],
    schema,
    isVariable: false,
  };
}
