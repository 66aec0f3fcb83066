import { range, total } from '../../../host/vector.ts';
import { complexArithmetic } from '../../../shaders/complex.ts';
import { queue } from '../../../shaders/queue.ts';
import { declarations, step } from '../../../shaders/step.ts';
import type { StepRules } from '../../../shaders/step-rules.ts';
import { type UnrolledShape, unrolledSolve } from '../../../shaders/unrolled-solve.ts';
import { mostAlive } from '../../program/liveness.ts';
import { Op, type Program, realNodes, SLOT_SIZE } from '../../program/program.ts';
import { rowLoops } from '../../program/row-loops.ts';
import { emitWgsl } from '../../program/wgsl.ts';
import { ENDGAME_TIME, PRECISIONS, STEP } from '../step-control.ts';
import type { AdapterFacts, BuiltKernel, GpuRung, Kernel } from './gpu.ts';
import { fitsTeam, MOST_TURNS, teamKernel } from './team-kernel.ts';

/** A path to each lane, in a shader written for the program, or to each team of lanes, which read it from a table. */
const SHAPES = ['lane', 'team'] as const;
export type Shape = (typeof SHAPES)[number];

/** Beyond these a lane's variables outgrow the memory that WebGPU guarantees, or compiling takes many minutes. */
const MOST_IN_LANE = { unknowns: 24, rates: 1_500, work: 8_000 };
/** The registers of a lane on a Radeon, and what its compiler gets through in about a second. */
const MOST_ON_HARDWARE = { registers: 256, work: 1_800 };
/** What WebGPU guarantees for a lane's private variables. */
const PRIVATE_BYTES = 8_192;

/** Roughly the complex multiplications of one Newton iteration. */
export function iterationWork({ unknownCount, ops }: Program): number {
  return ops.length / 2 + unknownCount ** 3 / 3 + 2 * unknownCount ** 2 + 10 * unknownCount;
}

/** The real operations of one evaluation and one elimination. Pivoting and step control are not counted. */
export function usefulFlops(program: Program): number {
  const { ops, a, b, unknownCount: n } = program;
  const real = realNodes(program);
  const costOf = (op: number, node: number): number => {
    const complexOperands = 2 - real[a[node]] - real[b[node]];
    return op === Op.Mul
      ? [1, 2, 6][complexOperands]
      : op === Op.Add || op === Op.Sub
        ? [1, 1, 2][complexOperands]
        : 0;
  };
  return total(Array.from(ops, costOf)) + 8 * (n ** 3 / 3 + 1.5 * n ** 2);
}

/** The work that a lane kernel has written out, which is what compiling it takes time for. */
export const writtenWork = remembered(
  (program) =>
    iterationWork(program) -
    total(rowLoops(program).flatMap(({ nodes }) => nodes.slice(1).map((own) => own.length / 2))),
);

/** What a lane keeps of its path between iterations: six vectors, and the scalars of the step and the round. */
function stateWords(unknownCount: number): number {
  return 12 * unknownCount + 24;
}

/** A Radeon's compiler takes about ten fewer. */
const registersInLane = remembered((program) => {
  const { unknownCount: n, rateCount } = program;
  return stateWords(n) + n + rateCount + Math.max(mostAlive(program), 2 * n * (n + 2) + n);
});

/** Whether there is such a kernel. Only teams work in df64. */
export function fits(program: Program, shape: Shape, rung: GpuRung = 'f32'): boolean {
  if (shape === 'team') return fitsTeam(program);
  return (
    rung === 'f32' &&
    program.unknownCount <= MOST_IN_LANE.unknowns &&
    program.rateCount <= MOST_IN_LANE.rates &&
    writtenWork(program) <= MOST_IN_LANE.work
  );
}

/** The shape for the f32 rung, or undefined if the program is too large for every shape that is allowed. */
export function shapeFor(
  program: Program,
  { software }: Pick<AdapterFacts, 'software'>,
  wanted: Shape | 'auto' = 'auto',
): Shape | undefined {
  const prefersLane =
    software ||
    (registersInLane(program) <= MOST_ON_HARDWARE.registers && writtenWork(program) <= MOST_ON_HARDWARE.work);
  const shapes = wanted !== 'auto' ? [wanted] : prefersLane ? SHAPES : SHAPES.toReversed();
  return shapes.find((shape) => fits(program, shape));
}

/** A batch asks again for every chunk. */
function remembered<T>(compute: (program: Program) => T): (program: Program) => T {
  const known = new WeakMap<Program, T>();
  return (program) => {
    if (!known.has(program)) known.set(program, compute(program));
    return known.get(program) as T;
  };
}

/** The program must fit the shape on that rung. */
export function kernelFor(
  program: Program,
  shape: Shape,
  rung: GpuRung,
  adapter: AdapterFacts,
  own: Partial<StepRules> = {},
): BuiltKernel {
  const rules = { ...STEP, ...own, ...PRECISIONS[rung], endgameTime: ENDGAME_TIME };
  return shape === 'lane'
    ? laneKernel(program, rules, adapter)
    : teamKernel(program, rung, adapter.software, rules, kernelBasics(program));
}

function laneKernel(program: Program, rules: StepRules, adapter: AdapterFacts): BuiltKernel {
  const { unknownCount, rateCount } = program;
  const { code, slots, hasLoops } = emitWgsl(program);
  const coefficientVectors = Math.ceil((slots.length + 1) / 2);
  const home = homeOf(coefficientVectors, program, hasLoops, adapter);
  const source = [
    declarations(unknownCount),
    complexArithmetic,
    step(unknownCount, rules),
    unrolledSolve({
      unknownCount,
      rateCount,
      coefficientVectors,
      home,
      software: adapter.software,
      evaluation: code,
    }),
    queue(unknownCount),
  ].join('\n');
  const partsOf = (data: Float64Array, slot: number): number[] =>
    [0, 1].map((part) => (slot < 0 ? 0 : data[SLOT_SIZE * slot + part]));
  return {
    kernel: {
      ...kernelBasics(program),
      source,
      laneWords: 0,
      // The turns are those of the row loops, and the ends of blocks.
      mostIterations: Math.floor(MOST_TURNS / (10 * unknownCount + iterationWork(program) / 50)),
    },
    coefficientsOf: (data) =>
      Float32Array.from(range(2 * coefficientVectors).flatMap((place) => partsOf(data, slots[place] ?? -1))),
  };
}

export function homeOf(
  coefficientVectors: number,
  { unknownCount, rateCount }: Program,
  hasLoops: boolean,
  { software, uniformBytes }: AdapterFacts,
): UnrolledShape['home'] {
  const bytes = 16 * coefficientVectors;
  const others = 4 * (rateCount + stateWords(unknownCount));
  if (software && !hasLoops && bytes + others <= PRIVATE_BYTES) return 'private';
  return bytes <= uniformBytes ? 'uniform' : 'storage';
}

export function kernelBasics(program: Program): Pick<Kernel, 'pathWords' | 'strideWords' | 'work'> {
  const n = program.unknownCount;
  return {
    pathWords: pathWords(n),
    strideWords: 8 + 4 * vectorWords(n),
    work: iterationWork(program),
  };
}

/** The offsets in the shader's `StoredPath`, in 32-bit words. The checkpoint is a vector's length after the point. */
export const PATH = { status: 0, iterations: 1, time: 2, checkpointTime: 3, point: 4 } as const;

export function vectorWords(unknownCount: number): number {
  return 4 * Math.ceil(unknownCount / 2);
}

export function pathWords(unknownCount: number): number {
  return PATH.point + 2 * vectorWords(unknownCount);
}
