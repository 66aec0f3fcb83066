import { expect, test } from 'vitest';
import { batch, outline, prepare, solve } from '../../dist/src/index.js';
import { folderWith, khovanskii } from '../support/command.js';
import { realPoints, systemOf, warningCodes } from '../support/problems.js';
import { bertini } from '../support/reading.js';

/** The unknowns, and what the warnings say that each name is read as. */
function readingOf(problem) {
  const { variables, doubts } = systemOf(problem);
  return [variables.join(' '), doubts.map(({ cause }) => cause.split(',')[0]).join('; ')];
}

async function all(...given) {
  const results = [];
  for await (const result of batch(...given)) results.push(result);
  return results;
}

const UNKNOWN = "'I' is read as an unknown";
const UNIT = "'I' is read as the imaginary unit";

test('a current called I is solved for, with a warning', async () => {
  const result = await solve('V*I = 100; V = 230 - 2*I', { device: 'cpu' });
  const root = Math.sqrt(115 ** 2 - 200);
  expect([result.variables, warningCodes(result)]).toEqual([['V', 'I'], ['ambiguous']]);
  expect(realPoints(result)).toEqual(
    [115 - root, 115 + root].map((volts) => [expect.closeTo(volts, 10), expect.closeTo(100 / volts, 10)]),
  );
});

test.each([
  ['I^2 = 4', 'I', UNKNOWN],
  ['S + I + R = 1; S*I = 0.1*I; R = 2*I', 'S I R', UNKNOWN],
  ['V = 2I; V = 230 - 3I', 'V I', UNKNOWN],
  ['V*I = 100 + 2i; V = 230 - 2*I', 'V I', UNKNOWN],
  ['let p = V*I; p = 100; V = 3', 'V I', UNKNOWN],
  ['{V I == 100, V == 230 - 2 I}', 'V I', UNKNOWN],
  ['2\nV*I - 100;\nV - 230 + 2*I;', 'V I', UNKNOWN],
  ['2 2\nV*I - 100;\nV - 230 + 2*I;', 'V I', UNKNOWN],
  [{ equations: ['V*I = 100', 'V = 230 - 2*I'] }, 'V I', UNKNOWN],
  ['3i + 2v = 5; v = 2i', 'i v', "'i' is read as an unknown"],
  ['v = i*I; i = 2; I = 3', 'v i I', `'i' is read as an unknown; ${UNKNOWN}`],
  // In doubt it stays the imaginary unit, and the user is told.
  ['variables V; V*I = 100; V = 230 - 2*I', 'V', UNIT],
  ['V*I = 100 + 2*i; V = 230 - 2*I', 'V', `${UNIT}; 'i' is read as the imaginary unit`],
  ['x = 2i; x^2 = -4', 'x', "'i' is read as the imaginary unit"],
  // Here there is no doubt.
  ['x^2 + I; y - 2*I*x', 'x y', ''],
  ['x = I; x^2 = -1; x^4 = 1', 'x', ''],
  ['variables V, I; V*I = 100; V = 230 - 2*I', 'V I', ''],
  ['variables x; x = 2i; x^2 = -4', 'x', ''],
  ['{x == \\[ImaginaryI], x^2 == -1}', 'x', ''],
  ['let c = 2*I; space W = 1, x; W[c, 1]; x^2 = -4', 'x', ''],
  ['variety y - I*x, y^2 + x^2; x = 1', 'y x', ''],
  ['2 1\nx - I;\nx^2 + 1;', 'x', ''],
  [bertini('variable_group x; function f, g; f = x - I; g = x^2 + 1;'), 'x', ''],
])('%j has the unknowns %s', (problem, unknowns, warnings) => {
  expect(readingOf(problem)).toEqual([unknowns, warnings]);
});

test('an equation too many that comes of a decimal comma makes no unknown of i', () => {
  expect(() => outline('x = 0,25*i')).toThrow(/decimal comma/);
});

test.each(['i', 'I'])('a family with the unknown %s is stored, and takes complex values', async (name) => {
  const text = `parameters p; v*${name} = p; v = 2*${name}`;
  const family = JSON.stringify(await prepare(text, { device: 'cpu' }));
  const [real, complex] = await all(family, [[8], ['4*i']], { device: 'cpu' });
  expect([real.variables, realPoints(real)]).toEqual([
    ['v', name],
    [
      [-4, -2],
      [4, 2],
    ],
  ]);
  const single = await solve(text, { parameters: { p: '4*i' }, device: 'cpu' });
  for (const { solutions } of [complex, single])
    expect(solutions.map(({ point }) => String(point[1].round(12)))).toEqual(['-1 - i', '1 + i']);
});

const OHM = 'parameters R, k; V = k*I*R';

test('a value for the imaginary unit is refused, with the cause', async () => {
  const options = { parameters: { R: 1, k: 1, I: 2 }, device: 'cpu' };
  const cause = /'I' is not a parameter.*imaginary unit, unless it is declared with 'parameters'/;
  await expect(solve(OHM, options)).rejects.toThrow(cause);
  await expect(all(OHM, [], options)).rejects.toThrow(cause);
});

test('the library warns in a row whose values are ignored', async () => {
  const rows = [
    { R: 2, I: 5 },
    { R: 2, k: 7 },
    { R: 2, i: 1, note: 1 },
  ];
  const results = await all(OHM, rows, { parameters: { k: 3 }, device: 'cpu' });
  const ignored = (pattern) => [{ code: 'ignored-column', message: expect.stringMatching(pattern) }];
  expect(results.map(({ warnings }) => warnings)).toEqual([
    ignored(/'I'.*imaginary unit/),
    ignored(/'k'.*set/),
    [],
  ]);
  expect(results.map(({ solutions }) => String(solutions[0].point))).toEqual(['6i', '6i', '6i']);
});

test.each([
  ['R,I\n2,5\n2,6\n', [/'I' is ignored.*imaginary unit/]],
  ['{"R": 2}\n{"R": 2, "I": 5}\n{"R": 2, "I": 6}\n', [/'I' is ignored.*imaginary unit/]],
  ['R; K \n2;7\n', [/'k' is ignored.*set to one value/]],
  ['i,R,note\n1,2,3\n', []],
])('the command warns once of an ignored column in %j', (input, warnings) => {
  const cwd = folderWith({ 'p.khov': OHM });
  const { status, stderr } = khovanskii(['batch', 'p.khov', '-', '--set', 'k=3', '--device', 'cpu'], {
    cwd,
    input,
  });
  expect([status, stderr.split('\n')]).toEqual([
    0,
    [...warnings.map((pattern) => expect.stringMatching(pattern)), ''],
  ]);
});
