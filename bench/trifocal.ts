// Photographs three points from three cameras, and counts the rows that give all 312 solutions with the true pose among them.
// node dist/bench/trifocal.js [ROWS] [SEED], or with --table first to print the rows as examples/trifocal.csv has them.
import { Random } from '../host/random.ts';
import { dot, minus, plus, range, type Vector } from '../host/vector.ts';
import { batch, prepare } from '../src/index.ts';
import { textOf } from './problems.ts';

const ROOT_COUNT = 312;
/** The points lie in a cube of side 2 at this distance, and the Cayley coordinates of a rotation are up to the second. */
const [DISTANCE, TURN] = [5, 0.4];
const POSE = ['s21', 's22', 's23', 's31', 's32', 's33'];

function scaled(vector: Vector, factor: number): Vector {
  return vector.map((entry) => entry * factor);
}

function cross(a: Vector, b: Vector): Vector {
  return range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
}

function rotated(vector: Vector, s: Vector): Vector {
  const turned = cross(s, vector);
  return plus(vector, scaled(plus(turned, cross(s, turned)), 2 / (1 + dot(s, s))));
}

/** The parameters, and the true rotations. */
function photographed(random: Random): Record<string, number> {
  const within = (size: number): Vector => range(3).map(() => size * (2 * random.uniform() - 1));
  const points = range(3).map(() => within(1));
  const tangents = range(2).map(() => within(1));
  const turns = [[0, 0, 0], within(TURN), within(TURN)];
  const row: Record<string, number> = {};
  for (const [view, s] of turns.entries()) {
    const centre = minus(within(0.5), [0, 0, DISTANCE]);
    for (const [k, point] of points.entries()) {
      const [x, y, z] = minus(rotated(point, s), centre);
      const name = `${view + 1}${k + 1}`;
      [row[`u${name}`], row[`v${name}`]] = [x / z, y / z];
      if (k >= tangents.length) continue;
      const [dx, dy, dz] = rotated(tangents[k], s);
      row[`m${name}`] = (dy * z - y * dz) / (dx * z - x * dz);
    }
  }
  for (const [k, value] of turns.slice(1).flat().entries()) row[`true_${POSE[k]}`] = value;
  return row;
}

const words = process.argv.slice(2);
const [count = 100, seed = 1] = words.filter((word) => word !== '--table').map(Number);
const random = new Random(seed, 'photographs');
const rows = range(count).map(() => photographed(random));
if (words.includes('--table')) console.log([Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
else {
  const began = performance.now();
  const family = await prepare(textOf('trifocal'), { method: 'monodromy', rootCount: ROOT_COUNT, seed });
  const prepared = performance.now();
  let [whole, silent] = [0, 0];
  for await (const result of batch(family, rows)) {
    if ('error' in result) throw new Error(result.error);
    const truth = POSE.map((name) => rows[result.row - 1][`true_${name}`]);
    const hasPose = result.solutions.some(
      ({ real, point }) => real && truth.every((value, k) => Math.abs(point[k].re - value) < 1e-6),
    );
    if (hasPose && result.solutions.length === ROOT_COUNT) whole++;
    else if (result.paths.failed === 0) silent++;
  }
  const seconds = (from: number, to: number): string => ((to - from) / 1000).toFixed(1);
  console.log(
    `${whole} of ${count} rows whole, ${silent} short with no failed path; ${seconds(began, prepared)} s to prepare, and ${seconds(prepared, performance.now())} s for the rows`,
  );
  if (whole < count) process.exitCode = 1;
}
