/** The classes in the headers of some Debian packages, as g++ describes them in debug information and as we read them. */
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readHeader } from '../../../src/c/header.js';
import { StructdumpError } from '../../../src/support/errors.js';
import { runTool } from '../../helpers/tools.js';
import { bare, describeEntry, describeType, readEntries } from '../debug-info.js';

const ARDUINO = '/usr/share/arduino/hardware/arduino/avr';
const ARDUINO_LIBRARIES = ['EEPROM', 'HID', 'SPI', 'SoftwareSerial', 'Wire'];

const onHost = (name, own, includes, includeDirs = []) => ({
  name,
  compiler: ['g++', '-std=gnu++17'],
  own: own.map((path) => `/usr/include/${path}`),
  includes,
  options: { includeDirs },
});

/** `own` are the package's files and folders, and `includes` the headers that bring in all of it. */
export const PACKAGES = [
  {
    name: 'arduino-core-avr',
    compiler: ['avr-g++', '-std=gnu++11', '-mmcu=atmega32u4'],
    own: [`${ARDUINO}/cores`, `${ARDUINO}/libraries`],
    includes: ['Arduino', 'IPAddress', 'Client', 'Server', 'Udp', 'PluggableUSB', ...ARDUINO_LIBRARIES].map(
      (name) => `${name}.h`,
    ),
    options: {
      target: 'atmega32u4',
      defines: ['F_CPU=16000000L', 'USB_VID=1', 'USB_PID=1'],
      includeDirs: [
        `${ARDUINO}/cores/arduino`,
        `${ARDUINO}/variants/leonardo`,
        ...ARDUINO_LIBRARIES.map((name) => `${ARDUINO}/libraries/${name}/src`),
        '/usr/lib/avr/include',
      ],
    },
  },
  onHost(
    'libbox2d-dev',
    ['box2d'],
    ['box2d/box2d.h', 'box2d/b2_distance.h', 'box2d/b2_rope.h', 'box2d/b2_time_of_impact.h'],
  ),
  onHost('libsfml-dev', ['SFML'], ['SFML/Graphics.hpp', 'SFML/Audio.hpp', 'SFML/Network.hpp']),
  onHost('libtinyxml2-dev', ['tinyxml2.h'], ['tinyxml2.h']),
  onHost('libpugixml-dev', ['pugixml.hpp'], ['pugixml.hpp']),
  onHost(
    'libleveldb-dev',
    ['leveldb'],
    ['db', 'env', 'cache', 'table', 'table_builder', 'write_batch'].map((name) => `leveldb/${name}.h`),
  ),
  onHost('libjsoncpp-dev', ['jsoncpp'], ['json/json.h'], ['/usr/include/jsoncpp']),
  onHost('libyaml-cpp-dev', ['yaml-cpp'], ['yaml-cpp/yaml.h']),
];

const isClass = (entry) => /^(?:structure|class|union)_type$/.test(entry?.tag);

function textOf(path) {
  if (!statSync(path).isDirectory()) return readFileSync(path, 'latin1');
  return readdirSync(path)
    .map((name) => textOf(join(path, name)))
    .join('\n');
}

/** Undefined for a class that no name reaches, such as one inside a function. */
function qualifiedName({ name, parent }) {
  if (name === undefined || parent.tag === 'compile_unit') return name;
  const outer = (parent.tag === 'namespace' || isClass(parent)) && qualifiedName(parent);
  return outer ? `${outer}::${name}` : undefined;
}

/** Whether it, a base or a member has anything virtual. */
function isVirtual(entry) {
  const type = bare(entry, /^(?:typedef|const_type|volatile_type|array_type)$/);
  const isPart = (child) => child.tag === 'inheritance' || (child.tag === 'member' && !child.declaration);
  return isClass(type) && type.children.some((child) => child.virtuality || (isPart(child) && isVirtual(child.type)));
}

/** How many classes of the package g++ lays out, why we refuse some, and which we read differently. */
export function sweep({ compiler: [command, ...flags], own, includes, options }, folder) {
  const [file, object] = [join(folder, 'all.cpp'), join(folder, 'all.o')];
  writeFileSync(file, includes.map((name) => `#include <${name}>\n`).join(''));
  const settings = [
    ...options.includeDirs.map((path) => `-I${path}`),
    ...(options.defines ?? []).map((macro) => `-D${macro}`),
  ];
  const debug = ['-gdwarf-4', '-fno-eliminate-unused-debug-types', '-femit-class-debug-always'];
  runTool(command, [...flags, ...settings, ...debug, '-w', '-c', file, '-o', object]);

  const definitions =
    /\b(?:class|struct|union)\s+(?:[A-Z_\d]+\s+)?(?:\w+::)*(\w+)\s*(?:final\s*)?[:{<]|\}\s*(\w+)\s*;/g;
  const defined = new Set([...own.map(textOf).join('\n').matchAll(definitions)].map((match) => match[1] ?? match[2]));
  const source = readHeader({ file, ...options });
  const result = { classes: 0, refusals: [], faults: [] };
  for (const entry of readEntries(object)) {
    const type = entry.tag === 'typedef' && !entry.type?.name ? entry.type : entry;
    const name = isClass(type) && !type.declaration && qualifiedName(entry);
    if (!name || /^(?:std|__\w+)\b/.test(name) || !defined.has(entry.name.replace(/<.*/, '')) || isVirtual(type))
      continue;
    result.classes++;
    try {
      const found = source.find(name);
      if (!found) result.refusals.push(`${name}: not found`);
      else if (describeType(found, true) !== describeEntry(type, true))
        result.faults.push(`${name} is ${describeEntry(type, true)}, not ${describeType(found, true)}`);
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      result.refusals.push(`${name}: ${error.message}`);
    }
  }
  return result;
}
