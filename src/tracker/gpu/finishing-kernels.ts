import { range } from '../../../host/vector.ts';
import { complexArithmetic } from '../../../shaders/complex.ts';
import { pack, sift } from '../../../shaders/ends.ts';
import { type Criteria, refine } from '../../../shaders/refine.ts';
import { declarations } from '../../../shaders/step.ts';
import { unrolledSolve } from '../../../shaders/unrolled-solve.ts';
import { ExtendedValues } from '../../program/extended-wgsl.ts';
import { type Instance, rowLength, SLOT_SIZE, valueNode } from '../../program/program.ts';
import { emitWgsl } from '../../program/wgsl.ts';
import type { AdapterFacts, Finishing } from './gpu.ts';
import { homeOf } from './kernel.ts';

/** The polynomials that an end is judged by. */
export interface Target {
  /** Those for Newton's method, any further equations, and the members of each excluded set. Half the rates are low parts. */
  readonly checks: Instance;
  /** How many Newton's method takes. */
  readonly rowCount: number;
  /** How many the sets have. At a solution each has a member that does not vanish. */
  readonly excluded: readonly number[];
  /** The very last polynomials, times these, are not negative at a solution that is listed. */
  readonly boundSigns: readonly number[];
}

/** Each operation in df64 is some twenty in f32, and more would take too long to compile. */
const [MOST_OPERATIONS, MOST_COEFFICIENTS, MOST_UNKNOWNS] = [4_000, 600, 24];
/** Of a matrix of that order, which leaves room in the memory that WebGPU guarantees. */
const MOST_ENTRIES = MOST_UNKNOWNS * (MOST_UNKNOWNS + 2);
/** Smaller terms could have subnormal errors, which a device may flush to zero. So none counts as smaller. */
const SMALLEST_TERMS = '1e-22';

/** Whether Newton's method can take all of so many equations. Its pivots then find a far better square system than chance does. */
export function takesAll(equationCount: number, unknownCount: number): boolean {
  return equationCount * (unknownCount + 2) <= MOST_ENTRIES;
}

export function canFinishOnDevice({ checks: { program } }: Target): boolean {
  return (
    program.unknownCount <= MOST_UNKNOWNS &&
    program.valueSteps.length <= MOST_OPERATIONS &&
    program.sharedCount <= MOST_COEFFICIENTS
  );
}

export function finishingFor(
  target: Target,
  criteria: Criteria,
  adapter: AdapterFacts,
): Omit<Finishing, 'zeros'> {
  const { checks, rowCount } = target;
  const { program, data } = checks;
  const { unknownCount: n, rateCount } = program;
  const extended = new ExtendedValues(checks);
  const outputs = program.outputs.subarray(0, rowCount * rowLength(program));
  const { code, slots, hasLoops } = emitWgsl({ ...program, equationCount: rowCount, outputs }, (node) =>
    extended.supply(node),
  );
  const rest = extended.rest();
  const first = Math.ceil(slots.length / 2);
  const coefficientVectors = first + extended.constants.length + 1;
  const solve = unrolledSolve({
    unknownCount: n,
    rowCount,
    measure: 'last',
    rateCount,
    coefficientVectors,
    home: homeOf(coefficientVectors, program, hasLoops, adapter),
    software: adapter.software,
    evaluation: [`const FIRST_CONSTANT = ${first};`, code, ...rest, ...findings(target)].join('\n'),
  });
  const coefficients = new Float32Array(4 * coefficientVectors);
  for (const [place, slot] of slots.entries())
    if (slot >= 0) coefficients.set(data.subarray(SLOT_SIZE * slot, SLOT_SIZE * slot + 2), 2 * place);
  coefficients.set(extended.constants.flat(), 4 * first);
  return {
    refine: [complexArithmetic, declarations(n), refine(n, criteria, adapter.software), solve].join('\n'),
    sift: declarations(n) + sift,
    pack: declarations(n) + pack,
    unknownCount: n,
    coefficients,
  };
}

/** Statements that fill the last columns of the matrix, and set what shaders/refine.ts judges by. */
function findings({ checks: { program }, rowCount, excluded, boundSigns }: Target): string[] {
  const n = program.unknownCount;
  const nodes = range(program.equationCount).map((row) => valueNode(program, row));
  const columns = nodes.slice(0, rowCount).map((node, row) => {
    const phase = [Math.cos, Math.sin].map((part) => part((row + 1) ** 2).toFixed(4));
    return `m[${row}][${n}] = w${node}.xy + w${node}.zw;
      m[${row}][${n + 1}] = vec2f(${phase}) * (terms${node} + ${SMALLEST_TERMS});`;
  });
  const largestShare = (own: readonly number[]): string =>
    own
      .map(
        (node) => `share = max(share, size(w${node}.xy + w${node}.zw) / (terms${node} + ${SMALLEST_TERMS}));`,
      )
      .join('\n');
  const bounds = nodes
    .splice(nodes.length - boundSigns.length)
    .map(
      (node, k) =>
        `margin = min(margin, ${boundSigns[k]}.0 * (w${node}.x + w${node}.z) / (terms${node} + ${SMALLEST_TERMS}));`,
    );
  const sets = excluded.toReversed().map((count) => nodes.splice(nodes.length - count));
  return [
    'clearance = 1.0; margin = 1.0; var share = 0.0;',
    ...bounds,
    ...columns,
    `${largestShare(nodes)} residual = share;`,
    ...sets.map((set) => `share = 0.0; ${largestShare(set)} clearance = min(clearance, share);`),
  ];
}
