import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { attributeLines } from '../../src/cli/git/attributes.js';
import { matchesGlob } from '../../src/convert/glob.js';
import { runs } from '../helpers/arbitrary.js';
import { lacks, runTool } from '../helpers/tools.js';
import { Repo } from './repository.js';

const GLOBS =
  String.raw`*.cal [!_]*.cal [^_]*.cal ?.cal ??.cal *.CAL [A-C].cal [A].cal [[:upper:]]* [[:digit:]a]* [[:no:]]*
  []a]* [!]]* [a-]* [c-a]* [a a/*.cal /a.cal ./a.cal **/a.cal a/** a/**/a.cal **.cal a/**.cal */a.cal a/ !a.cal \A.cal
  (a|b).cal +(a).cal *.{cal,bin} {a/b,c}*.cal {a..c}.cal x[1].cal x\[1].cal a[/]a.cal a?a.cal .* ** #*`.split(/\s+/);
const PATHS = `a.cal A.cal b.CAL c.bin _a.cal é.cal .cal 1 ] - !a.cal #a [a (a|b).cal x1.cal x[1].cal
  a/a.cal A/a.cal a/b.cal a/b/a.cal b/a/a.cal b/c.cal b/x[1].cal a/.b/a.cal`.split(/\s+/);

const piecesOf = (pieces, most) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: most }).map((each) => each.join(''));
const anyPath = (pieces, ...whole) =>
  fc
    .array(fc.oneof(piecesOf(pieces, 3), ...whole.map(fc.constant)), { minLength: 1, maxLength: 3 })
    .map((names) => names.join('/'));

/** For each glob, the paths that git gives its attribute. */
function judgedByGit(globs, paths, ignoreCase) {
  const lines = globs.flatMap((glob, i) => attributeLines(glob, '').map((line) => line.replace(/ diff=.*/, ` g${i}`)));
  const repo = new Repo({ '.gitattributes': lines.join('\n') });
  const args = ['-c', `core.ignorecase=${ignoreCase}`, 'check-attr', '--all', '--stdin', '-z'];
  const words = `${runTool('git', args, { ...repo.options(), input: paths.join('\0') })}`.split('\0');
  const matches = globs.map((glob) => [glob]);
  for (let i = 0; i + 2 < words.length; i += 3) matches[words[i + 1].slice(1)].push(words[i]);
  return matches;
}

describe.skipIf(lacks('git'))('globs match what git check-attr matches', () => {
  const { seed, numRuns } = runs(300);
  const glob = anyPath(['a', 'B', 'x*', '?', '[!a]', '[A-b]', '[]-]', '[', ']', '\\*', '-', 'é', '{a,b}'], '**', '*');
  const randomGlobs = fc.sample(glob, { seed, numRuns });
  const randomPaths = fc.sample(anyPath(['a', 'b', 'A', 'B', 'x', '-', ']', '*', 'é'], 'a'), { seed, numRuns: 60 });

  it.each([false, true])('with core.ignorecase %s', (ignoreCase) => {
    const [globs, paths] = [GLOBS.concat(randomGlobs), PATHS.concat(randomPaths)];
    const ours = globs.map((each) => [each, ...paths.filter((path) => matchesGlob(each, path, ignoreCase))]);
    expect(ours).toEqual(judgedByGit(globs, paths, ignoreCase));
  });
});

it('a glob of many stars is quick to fail', () => {
  expect(matchesGlob(`${'*a'.repeat(40)}b`, 'a'.repeat(200))).toBe(false);
});
