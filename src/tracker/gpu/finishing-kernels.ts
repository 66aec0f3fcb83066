import { range } from '../../../host/vector.ts';
import { complexArithmetic } from '../../../shaders/complex.ts';
import { pack, sift } from '../../../shaders/ends.ts';
import { type Criteria, refine } from '../../../shaders/refine.ts';
import { declarations } from '../../../shaders/step.ts';
import { unrolledSolve } from '../../../shaders/unrolled-solve.ts';
import {
  type Instance,
  Op,
  operandCount,
  type Program,
  realNodes,
  SLOT_SIZE,
  valueNode,
} from '../../program/program.ts';
import { emitWgsl } from '../../program/wgsl.ts';
import type { AdapterFacts, Finishing } from './gpu.ts';
import { homeOf } from './kernel.ts';

/** The polynomials that an end is judged by. Their programs read the same rates. */
export interface Target {
  readonly square: Instance;
  /** The square system, then all the equations, and then the members of each excluded set. */
  readonly checks: Instance;
  /** How many the sets have. At a solution each has a member that does not vanish. */
  readonly excluded: readonly number[];
}

/** Each operation in df64 is some twenty in f32, and more would take too long to compile. */
const [MOST_OPERATIONS, MOST_COEFFICIENTS, MOST_UNKNOWNS] = [4_000, 600, 24];
/** Of the halves into which shaders/df64.ts splits a factor. */
const HALF_BITS = 12;
/** Smaller terms could have subnormal errors, which a device may flush to zero. */
const SMALLEST_TERMS = '1e-22';

export function canFinishOnDevice({ checks: { program } }: Target): boolean {
  return (
    program.unknownCount <= MOST_UNKNOWNS &&
    program.valueSteps.length <= MOST_OPERATIONS &&
    program.sharedCount <= MOST_COEFFICIENTS
  );
}

/** `zeros` is as for shaders/refine.ts. */
export function finishingFor(
  { square, checks, excluded }: Target,
  criteria: Criteria,
  zeros: Uint32Array<ArrayBuffer>,
  adapter: AdapterFacts,
): Finishing {
  const { unknownCount: n, rateCount, sharedCount } = checks.program;
  const { code, slots, hasLoops } = emitWgsl(square.program);
  const first = Math.ceil(slots.length / 2);
  const coefficientVectors = first + sharedCount + 1;
  const solve = unrolledSolve({
    unknownCount: n,
    rateCount,
    coefficientVectors,
    home: homeOf(coefficientVectors, checks.program, hasLoops, adapter),
    software: adapter.software,
    evaluation: [code, ...extendedValues(checks, first), ...findings(checks.program, excluded)].join('\n'),
  });
  const coefficients = new Float32Array(4 * coefficientVectors);
  const partsOf = ({ data }: Instance, slot: number): number[] => [
    data[SLOT_SIZE * slot],
    data[SLOT_SIZE * slot + 1],
  ];
  for (const [place, slot] of slots.entries())
    if (slot >= 0) coefficients.set(partsOf(square, slot), 2 * place);
  for (const slot of range(sharedCount)) {
    const parts = partsOf(checks, slot);
    coefficients.set([...parts, ...parts.map((part) => part - Math.fround(part))], 4 * (first + slot));
  }
  return {
    refine: [complexArithmetic, declarations(n), refine(n, criteria), solve].join('\n'),
    sift: declarations(n) + sift,
    pack: declarations(n) + pack,
    unknownCount: n,
    coefficients,
    zeros,
  };
}

/** Statements for each node's value in df64, and for the size of its terms. The shared data begin at vector `first`. */
function extendedValues({ program, data }: Instance, first: number): string[] {
  const { ops, a, b, valueSteps } = program;
  const real = realNodes(program);
  const bitsOf = (node: number): number => {
    const [high, , low] = ops[node] === Op.Shared ? data.subarray(SLOT_SIZE * a[node]) : [1, 0, 1];
    return low === 0 ? significantBits(high) : Number.POSITIVE_INFINITY;
  };
  const extendedOf = (node: number): string => {
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return `vec4f(x[${x}], low[${x}])`;
    if (op === Op.Shared) return `coefficients[${first + x}]`;
    if (op === Op.Rate) return `vec4f(rates[${x}], 0.0, 0.0, 0.0)`;
    if (op === Op.One) return 'vec4f(1.0, 0.0, 0.0, 0.0)';
    if (op === Op.Neg) return `-w${x}`;
    const [other, factor] = real[y] && !(real[x] && bitsOf(x) < bitsOf(y)) ? [x, y] : [y, x];
    const value =
      op !== Op.Mul
        ? `addCompensated(w${x}, ${op === Op.Sub ? '-' : ''}w${y})`
        : `${real[factor] ? scalingFor(bitsOf(factor)) : 'multiplyCompensated'}(w${other}, w${factor})`;
    return real[node] ? `realPart(${value})` : value;
  };
  // As `TermSizes`. The Jacobian's entries would not do, since they too have cancelled.
  const termSizeOf = (node: number): string => {
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return `weights[${x}]`;
    if (operandCount(op) === 0) return real[node] ? `abs(w${node}.x)` : `length(w${node}.xy)`;
    return op === Op.Neg ? `terms${x}` : `terms${x} ${op === Op.Mul ? '*' : '+'} terms${y}`;
  };
  return Array.from(
    valueSteps,
    (node) => `let w${node} = ${extendedOf(node)}; let terms${node} = ${termSizeOf(node)};`,
  );
}

/** Typed coefficients are mostly short, and their products are then far shorter to write. */
function scalingFor(bits: number): string {
  return bits <= 1 ? 'scaleExactly' : bits <= HALF_BITS ? 'scaleByHalf' : 'scaleExtended';
}

function significantBits(value: number): number {
  return Math.abs(value)
    .toString(2)
    .replace('.', '')
    .replace(/^0+|0+$/g, '').length;
}

/** Statements that fill the last columns of the matrix, and set what shaders/refine.ts judges by. */
function findings(program: Program, excluded: readonly number[]): string[] {
  const n = program.unknownCount;
  const nodes = range(program.equationCount).map((row) => valueNode(program, row));
  const columns = nodes.splice(0, n).map((node, row) => {
    const phase = [Math.cos, Math.sin].map((part) => part((row + 1) ** 2).toFixed(4));
    return `m[${row}][${n}] = w${node}.xy + w${node}.zw; m[${row}][${n + 1}] = vec2f(${phase}) * terms${node};
      clearance = select(0.0, clearance, terms${node} > ${SMALLEST_TERMS});`;
  });
  const largestShare = (own: readonly number[]): string =>
    own
      .map(
        (node) => `share = max(share, size(w${node}.xy + w${node}.zw) / (terms${node} + ${SMALLEST_TERMS}));`,
      )
      .join('\n');
  const sets = excluded.toReversed().map((count) => nodes.splice(nodes.length - count));
  return [
    'clearance = 1.0; var share = 0.0;',
    ...columns,
    `${largestShare(nodes)} residual = share;`,
    ...sets.map((set) => `share = 0.0; ${largestShare(set)} clearance = min(clearance, share);`),
  ];
}
