// One step of Hauenstein, Sommese and Wampler's "Regenerative cascade homotopies": from the witness points of a curve to those
// at which one more equation holds. Its start system is a pencil of parallel hyperplanes, where theirs has general ones.
import { Complex } from 'complex.js';
import type { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler } from '../program/compile.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Legs } from './candidate.ts';
import type { Curve, HomotopyMethod } from './method.ts';
import { degreeOf, equationNodes, nodeOf, Translations } from './slices.ts';

/** The paths between the hyperplanes are regular, and cost about half as much as the others. */
const COST_PER_PATH = 1.5;
/** So few are tracked before another method has its plan. */
const PETTY_PATHS = 200;

export const regeneration: HomotopyMethod = ({ curve, system, options }) => {
  if (!curve || options.method !== 'auto' || system.degeneration) return {};
  const count = curve.points.length * curve.next.polynomial.degree();
  return {
    free: async () => ({
      isFinal: count <= PETTY_PATHS && !system.equations.some(({ space }) => space),
      candidate: {
        method: 'regeneration',
        pathCount: BigInt(count),
        cost: BigInt(Math.ceil(COST_PER_PATH * count)),
        reason: 'That is the degree of the last equation, times that of the curve which the others cut out.',
        isExhaustive: true,
        plan: (random, legs) => regenerated(curve, random, legs),
      },
    }),
  };
};

/** (1 - t) f + t gamma (L^d - c), where L is the last slice, which first moves to each root of the second term. */
async function regenerated({ slicing, points, next }: Curve, random: Random, legs: Legs): Promise<Plan> {
  const { slices, scales } = slicing;
  const [degree, turn, kept] = [next.polynomial.degree(), random.uniform(), slices.slice(0, -1)];
  const onCircle = (turns: number): Complex => Complex({ abs: 1, arg: 2 * Math.PI * turns });
  const offsets = range(degree).map((k) => [...kept.map(() => Complex.ZERO), onCircle((turn + k) / degree)]);
  const starts = await legs.regularEnds(new Translations(slicing).plan(points, offsets));

  const builder = new ProgramBuilder(scales.length);
  const time = builder.time();
  const planes = builder.sub(
    builder.power(nodeOf(slices[kept.length], builder), degree),
    builder.shared(onCircle(turn)),
  );
  const stages = builder.build([
    ...equationNodes(slicing, builder),
    ...kept.map((slice) => nodeOf(slice, builder)),
    builder.add(
      builder.mul(builder.sub(builder.one, time), new Compiler(builder, scales).compile(next).node),
      builder.mul(builder.mul(time, builder.shared(random.unit())), planes),
    ),
  ]);
  return {
    scales,
    stages,
    target: stages[0],
    degree: Math.max(degree, degreeOf(slicing)),
    pathCount: starts.length,
    start: (path) => ({ time: 1, point: starts[path].point, rates: [] }),
  };
}
