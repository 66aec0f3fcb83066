// Has a team follow A (x^2 - c^2 (2 - t)) = 0, whose paths are known, for each of the cases that it is given.
// The first entry of A is zero, so it needs pivoting. With a `gap`, its last two rows differ by only that much.
import { Complex } from 'complex.js';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { Status } from '../../dist/shaders/step.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { ProgramBuilder } from '../../dist/src/program/builder.js';
import { ZERO } from '../../dist/src/program/program.js';
import { kernelFor, PATH } from '../../dist/src/tracker/gpu/kernel.js';

const PATHS = range(3);
const gpu = await openGpu();
const results = [];
for (const { n, gap, rung = 'f32', software = false } of JSON.parse(process.argv[2])) {
  const random = new Random(1);
  const matrix = range(n).map(() => range(n).map(() => random.unit()));
  matrix[0][0] = Complex.ZERO;
  if (gap) matrix[n - 1] = matrix[n - 2].map((entry) => entry.add(random.unit().mul(gap)));
  const builder = new ProgramBuilder(n);
  const growth = builder.sub(builder.shared(Complex(2)), builder.time());
  const parts = range(n).map((j) =>
    builder.sub(builder.power(builder.unknown(j), 2), builder.mul(builder.power(builder.rate(), 2), growth)),
  );
  const rowOf = (row) =>
    row.reduce((sum, entry, j) => builder.add(sum, builder.mul(builder.shared(entry), parts[j])), ZERO);
  const [{ program, data }] = builder.build(matrix.map(rowOf));

  const { kernel, coefficientsOf } = kernelFor(program, 'team', rung, { ...gpu.adapter, software });
  const rates = Float32Array.from(range(PATHS.length * n), (k) => 1 + k / 256);
  const paths = new Float32Array(PATHS.length * kernel.pathWords);
  const placeOf = (path, j) => path * kernel.pathWords + PATH.point + 2 * j;
  for (const path of PATHS) {
    paths[path * kernel.pathWords + PATH.time] = 1;
    for (const j of range(n)) paths[placeOf(path, j)] = rates[path * n + j];
  }
  const coefficients = coefficientsOf(data);
  const ends = await gpu.run({
    kernel,
    coefficients,
    rates: rates.slice(),
    rateCount: n,
    paths,
    earliest: 1e-7,
    largest: 1e6,
  });
  const statuses = new Uint32Array(ends.slice().buffer);
  const errorOf = (path, j) =>
    Math.hypot(ends[placeOf(path, j)] - Math.SQRT2 * rates[path * n + j], ends[placeOf(path, j) + 1]);
  results.push({
    arrived: PATHS.filter((path) => statuses[path * kernel.pathWords] === Status.Arrived).length,
    error: Math.max(...PATHS.flatMap((path) => range(n).map((j) => errorOf(path, j)))),
    teamSize: kernel.workgroup.size / kernel.workgroup.paths,
    overflows: kernel.laneWords > 0,
  });
}
console.log(JSON.stringify(results));
