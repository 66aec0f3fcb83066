import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decompose, member, sample } from '../../dist/src/index.js';
import { folderWith, khovanskii } from '../support/command.js';
import { DEVICES, example, warningCodes } from '../support/problems.js';

const stored = async (problem) => JSON.stringify(await decompose(problem));
const MIXED = await stored(example('mixed-dimensions'));
const onWhich = async (...given) =>
  (await member(...given)).map((row) => row.error ?? (row.undecided ? 'undecided' : row.components));

test.each([
  ['mixed dimensions', example('mixed-dimensions')],
  ['a multiple curve', example('double-conic')],
  ['projective curves', 'projective a, b, c, d; a*c - b^2; b*d - c^2'],
  ['angles', 'cos(a) + 2*cos(b) + cos(c) = 2; sin(a) + 2*sin(b) + sin(c) = 0'],
  ['large coordinates', '(x^2 + y^2 - 10^12)*(x - 3*y - 10^6)'],
])('each point that is drawn from %s lies on its own component alone', async (_, problem) => {
  const file = await stored(problem);
  for (const real of [false, true]) {
    const { points, warnings } = await sample(file, { count: 5, real });
    const curves = JSON.parse(file).components.filter(({ dimension }) => dimension > 0);
    expect([new Set(points.map(({ point }) => String(point))).size, warnings]).toEqual([
      5 * curves.length,
      [],
    ]);
    expect(points.filter(({ point }) => point.every(({ im }) => im === 0))).toHaveLength(
      real ? points.length : 0,
    );
    expect(
      await onWhich(
        file,
        points.map(({ point }) => point),
      ),
    ).toEqual(points.map(({ component }) => [component]));
  }
});

test.each(DEVICES)('on the %s real points of a circle are on it, and all round it', async (device) => {
  const { points } = await sample(await stored('x^2 + y^2 = 25'), { count: 200, real: true, device });
  const places = points.map(({ point }) => point.map(({ re }) => re));
  expect(Math.max(...places.map((place) => Math.abs(Math.hypot(...place) - 5)))).toBeLessThan(1e-13);
  expect(new Set(places.map(([x, y]) => Math.floor((4 * Math.atan2(y, x)) / Math.PI))).size).toBe(8);
});

test('a curve without real points gives none, and says so', async () => {
  const result = await sample(await stored('x^2 + y^2 = -1'), { real: true });
  expect([result.points, warningCodes(result)]).toEqual([[], ['few-real-points']]);
});

test('a point may lie on several components, on a singularity, on none, or be unreadable', async () => {
  const rows = [
    [2, 4, 8],
    { x: 2, y: 3, z: -5 },
    ['i', -1, '-i'],
    [2.23607, 5, 11.1803],
    [2.2, 5, 11.2],
    [1, 2],
    { x: 1 },
    [1, 'y', 1],
  ];
  expect(await onWhich(MIXED, rows)).toEqual([
    [2, expect.any(Number)],
    [6],
    [2],
    [2],
    [],
    'a point has 3 coordinates, not 2',
    "there is no value for 'y'",
    expect.stringMatching(/'y' is not a number/),
  ]);
  expect(await onWhich(MIXED, [[2.2, 5, 11.2]], { tolerance: 1e-2 })).toEqual([[2]]);
  expect(
    await onWhich(await stored('y^2 = x^3'), [
      [0, 0],
      [0, 0.1],
    ]),
  ).toEqual([[1], []]);
});

test('a solution on a component that the file lacks is undecided, not on none', async () => {
  const file = JSON.parse(MIXED);
  expect(await onWhich({ ...file, components: file.components.slice(1) }, [[0, 0, -7]])).toEqual([
    'undecided',
  ]);
});

const cubic = (change) => (file) => ({
  ...file,
  components: file.components.with(1, change(file.components[1])),
});

test.each([
  [(file) => JSON.stringify(file).slice(0, 500), /cut short/],
  [(file) => ({ ...file, format: 2 }), /in format 2, and this version reads format 1/],
  [(file) => ({ ...file, kind: 'khovanskii family' }), /is not a decomposition/],
  [(file) => ({ ...file, slices: file.slices.slice(1) }), /"components" do not fit/],
  [(file) => ({ ...file, slices: file.slices.toReversed() }), /component 2 are not distinct witness points/],
  [(file) => ({ ...file, variables: ['y', 'x', 'z'] }), /"variables" are not those/],
  [(file) => ({ ...file, problem: file.problem.replace('- 7', '- 8') }), /component 1 does not solve/],
  [cubic((own) => ({ ...own, degree: 4 })), /"components" is missing or wrong/],
  [cubic((own) => ({ ...own, degree: 2, points: own.points.slice(1) })), /component 2 fails the trace test/],
  [cubic((own) => ({ ...own, points: own.points.with(0, own.points[1]) })), /not distinct/],
  [cubic((own) => ({ ...own, deflation: [1] })), /not distinct witness points/],
])('a damaged file is refused (%#)', (damage, cause) =>
  expect(sample(damage(JSON.parse(MIXED)))).rejects.toThrow(cause),
);

test('the commands hand their files to each other', () => {
  const cwd = folderWith({
    'p.khov': example('double-conic'),
    't.csv': 'label;Z;x;y\na;1,4;0,6;0,8\nb;1;1;1\nc;1;one;1\n',
  });
  const run = (line) => khovanskii(line.split(' '), { cwd });
  expect(run('decompose p.khov').stdout).toMatch(
    /^2 components: 2 curves\.\n.*confirms each.*\n1 +1 +2 +2\n2 +1 +1 +1\n$/s,
  );
  expect([run('decompose p.khov -o d.json').status, run('sample d.json --count 2 -o s.csv').status]).toEqual([
    0, 0,
  ]);
  expect(
    JSON.parse(run('member d.json s.csv --json').stdout).rows.map(({ components }) => components),
  ).toEqual([[1], [1], [2], [2]]);
  expect(run('member d.json t.csv -o m.csv').status).toBe(2);
  expect(readFileSync(join(cwd, 'm.csv'), 'utf8')).toMatch(
    /\n1,1,false,\n2,,false,\n3,,,.*'one' is not a number/,
  );
  expect(run('sample d.json --component 3')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no component 3/),
  });
  expect(run('sample p.khov').stderr).toMatch(/p.khov is not a decomposition; decompose writes one/);
});

test('a decomposition that may lack components exits with 3', () => {
  expect(
    khovanskii(['decompose', '-', '--max-paths', '30'], { input: 'x*(y^9 + x - 1); x*(x^9 + y - 2)' }).status,
  ).toBe(3);
});

test("solve decomposes a file of Bertini's that asks for it", () => {
  const input =
    'CONFIG\nTrackType: 1;\nEND;\nINPUT\nhom_variable_group x, y, z;\nfunction f;\nf = x*(x^2 + y^2 - z^2);\nEND;';
  expect(JSON.parse(khovanskii(['solve', '-', '--json'], { input }).stdout).components).toMatchObject([
    { degree: 2 },
    { degree: 1 },
  ]);
  expect(khovanskii(['solve', '-', '--real'], { input }).stderr).toMatch(/decompose answers it/);
});
