import { largest, total } from '../../../dist/host/vector.js';
import { batch, solve } from '../../../dist/src/index.js';
import { truthOf } from './truth.js';

/** The product's answer, by `solve`, or by `batch` for the row of a family. */
export async function answerOf({ text, options, row }) {
  if (!row) return solve(text, options);
  const results = [];
  for await (const result of batch(text, [row], options)) results.push(result);
  if (results[0].error) throw new Error(results[0].error);
  return results[0];
}

/**
 * What is amiss with a solver's answer to a problem. `wrong` lists what it got wrong in silence, and `admitted` what
 * it owned up to: failed paths or an error, and whatever is missing because of them.
 */
export async function judge(problem, solver = answerOf) {
  const truth = await truthOf(problem);
  let answer;
  try {
    answer = await solver(problem);
  } catch (error) {
    return { truth, wrong: [], admitted: [`error: ${error.message}`] };
  }
  return { truth, ...faultsOf(answer, truth) };
}

function faultsOf({ solutions, paths, warnings, complete }, truth) {
  const warns = (code) => warnings.some((warning) => warning.code === code);
  const wrong = [];
  const admitted = [
    ...(paths.failed > 0 ? [`failed paths: ${paths.failed}`] : []),
    ...['out-of-range', 'perhaps-not-isolated'].filter(warns).map((code) => `warning: ${code}`),
  ];
  const shortfalls = admitted.length > 0 ? admitted : wrong;
  const count = (condition) => solutions.filter(condition).length;

  const figures = [
    ['distinct roots', solutions.length, truth.distinct],
    ['nonsingular roots', count(({ singular }) => !singular), truth.nonsingular],
    ['singular roots', count(({ singular }) => singular), truth.distinct - truth.nonsingular],
    ['real roots', count(({ real }) => real), truth.real],
    ['non-real roots', count(({ real }) => !real), truth.distinct - truth.real],
    [
      'multiplicities',
      total(solutions.map((each) => each.multiplicity)),
      truth.isSquare ? truth.withMultiplicity : undefined,
    ],
  ].filter(([, , exact]) => Number.isInteger(exact));
  for (const [name, listed, exact] of figures)
    if (listed !== exact)
      (listed < exact ? shortfalls : wrong).push(`${name}: ${listed} instead of ${exact}`);

  if (warns('positive-dimensional') && truth.dimension <= 0) wrong.push('curve: invented');
  if (!warns('positive-dimensional') && truth.dimension > 0) shortfalls.push('curve: overlooked');
  if (truth.hasRealCoefficients && !pairUp(solutions.filter(({ real }) => !real)))
    shortfalls.push('conjugates: a non-real root has none');
  if (complete && figures.some(([, listed, exact]) => listed !== exact))
    wrong.push('complete: the count is not met');
  return { wrong, admitted };
}

/** Singular roots are listed to seven digits or more. */
const CONJUGATE_DISTANCE = 1e-6;

function pairUp(solutions) {
  const left = [...solutions];
  while (left.length > 0) {
    const { point, multiplicity } = left.pop();
    const distances = left.map((other) =>
      other.multiplicity === multiplicity
        ? largest(point.map((z, axis) => z.conjugate().sub(other.point[axis]).abs()))
        : Number.POSITIVE_INFINITY,
    );
    const nearest = Math.min(...distances);
    if (!(nearest <= CONJUGATE_DISTANCE * largest(point.map((z) => z.abs())))) return false;
    left.splice(distances.indexOf(nearest), 1);
  }
  return true;
}

/** All that it takes to repeat a failure. */
export function reportOf({ seed, kinds, text, options, row }, { truth, wrong, admitted }) {
  return [
    `# seed ${seed}: ${kinds.join(', ')}`,
    ...wrong.map((fault) => `# WRONG ${fault}`),
    ...admitted.map((fault) => `# admitted ${fault}`),
    `# options ${JSON.stringify(options)}`,
    ...(row ? [`# row ${JSON.stringify(row)}`] : []),
    `# exact ${JSON.stringify(truth)}`,
    text,
  ].join('\n');
}
