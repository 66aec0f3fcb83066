import { range } from '../../../host/vector.ts';
import { complexArithmetic } from '../../../shaders/complex.ts';
import { queue } from '../../../shaders/queue.ts';
import { refine } from '../../../shaders/refine.ts';
import { declarations, Status } from '../../../shaders/step.ts';
import { unrolledSolve } from '../../../shaders/unrolled-solve.ts';
import { type Instance, Op, operandCount, realNodes, SLOT_SIZE, valueNode } from '../../program/program.ts';
import { emitWgsl } from '../../program/wgsl.ts';
import type { Root } from '../ends.ts';
import { newPoint, sizeOf } from '../points.ts';
import type { AdapterFacts } from './gpu.ts';
import { type BuiltKernel, homeOf, kernelBasics, PATH, vectorWords } from './kernel.ts';

/** Each operation in df64 is some twenty in f32, and more would take too long to compile. */
const [MOST_OPERATIONS, MOST_COEFFICIENTS] = [4_000, 600];
/** A root that is worse than either of these is left to the host. */
const [LARGEST_ERROR, LARGEST_CONDITION] = [1e-12, 2e3];

export function canRefineOnDevice({ program }: Instance): boolean {
  return program.valueSteps.length <= MOST_OPERATIONS && program.sharedCount <= MOST_COEFFICIENTS;
}

/** The kernel of shaders/refine.ts for a target system. */
export function refinementKernel({ program }: Instance, adapter: AdapterFacts): BuiltKernel {
  const { unknownCount: n, rateCount, sharedCount, ops, a, b } = program;
  const { code, slots, hasLoops } = emitWgsl(program);
  const first = Math.ceil(slots.length / 2);
  const real = realNodes(program);
  const one = 'vec4f(1.0, 0.0, 0.0, 0.0)';
  const extendedOf = (node: number): string => {
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return `vec4f(x[${x}], path.checkpoint[${x}])`;
    if (op === Op.Shared) return `coefficients[${first + x}]`;
    if (op === Op.Rate) return `vec4f(rates[${x}], 0.0, 0.0, 0.0)`;
    if (op === Op.Neg) return `-w${x}`;
    if (op === Op.Mul && real[x]) return `scaleExtended(w${y}, w${x})`;
    if (op === Op.Mul) return `${real[y] ? 'scaleExtended' : 'multiplyExtended'}(w${x}, w${y})`;
    return op === Op.One ? one : `addExtended(w${x}, ${op === Op.Sub ? '-' : ''}w${y})`;
  };
  // As `TermSizes`. The Jacobian's entries would not do, since they too have cancelled.
  const termSizeOf = (node: number): string => {
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return `weights[${x}]`;
    if (operandCount(op) === 0) return `length(w${node}.xy)`;
    return op === Op.Neg ? `terms${x}` : `terms${x} ${op === Op.Mul ? '*' : '+'} terms${y}`;
  };
  const columns = range(n).map((row) => {
    const node = valueNode(program, row);
    const phase = [Math.cos, Math.sin].map((part) => part((row + 1) ** 2).toFixed(4));
    return `m[${row}][${n}] = w${node}.xy; m[${row}][${n + 1}] = vec2f(${phase}) * terms${node};`;
  });
  const evaluation = [
    code,
    ...Array.from(
      program.valueSteps,
      (node) => `let w${node} = ${extendedOf(node)}; let terms${node} = ${termSizeOf(node)};`,
    ),
    ...columns,
  ].join('\n');
  const coefficientVectors = first + sharedCount + 1;
  const solve = unrolledSolve({
    unknownCount: n,
    rateCount,
    coefficientVectors,
    home: homeOf(coefficientVectors, rateCount, hasLoops, adapter),
    evaluation,
  });
  const source = [complexArithmetic, declarations(n), refine(n), solve, queue(n)].join('\n');
  return {
    kernel: { ...kernelBasics(program), source, laneWords: 0, mostIterations: 100 },
    coefficientsOf(data) {
      const partsOf = (slot: number): number[] =>
        slot < 0 ? [0, 0] : [data[SLOT_SIZE * slot], data[SLOT_SIZE * slot + 1]];
      const extended = range(sharedCount).flatMap((slot) => [
        ...partsOf(slot),
        ...partsOf(slot).map((part) => part - Math.fround(part)),
      ]);
      return Float32Array.from([
        ...range(2 * first).flatMap((place) => partsOf(slots[place] ?? -1)),
        ...extended,
        0,
        0,
        0,
        0,
      ]);
    },
  };
}

/** The records of a stage, with those that have arrived set running again. */
export function restarted(records: Float32Array, words: number): Float32Array<ArrayBuffer> {
  const copy = records.slice();
  const counts = new Uint32Array(copy.buffer);
  for (let at = 0; at < copy.length; at += words) {
    if (counts[at + PATH.status] === Status.Arrived) counts[at + PATH.status] = Status.Running;
    counts[at + PATH.iterations] = 0;
  }
  return copy;
}

/** The root in a record that the kernel has refined, if Newton's method settled on a well-conditioned one. */
export function refinedRoot(records: Float32Array, at: number, n: number): Root | undefined {
  const [error, condition] = [records[at + PATH.time], Math.max(1, records[at + PATH.checkpointTime])];
  if (!(error <= LARGEST_ERROR && condition <= LARGEST_CONDITION)) return undefined;
  const point = newPoint(2 * n);
  for (let part = 0; part < 2 * n; part++)
    point[part] = records[at + PATH.point + part] + records[at + PATH.point + vectorWords(n) + part];
  const size = sizeOf(point);
  if (!(size > 1e-6)) return undefined;
  const exponent = Math.ceil(Math.log2(size * (4 * error + 1e-13 * Math.max(1, condition / 10))));
  return {
    kind: 'regular',
    point,
    low: filled(2 * n, Number.NEGATIVE_INFINITY),
    accuracy: filled(n, exponent),
    condition,
    isRough: true,
  };
}

const constants = new Map<number, Float64Array>();

/** A power of two in every place. Roots share these, since millions of small arrays keep the collector busy. */
function filled(length: number, exponent: number): Float64Array {
  const key = 1024 * length + Math.max(-512, exponent);
  let array = constants.get(key);
  if (!array) {
    array = new Float64Array(length).fill(2 ** exponent);
    constants.set(key, array);
  }
  return array;
}
