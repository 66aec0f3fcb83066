// The witness set homotopy, Algorithm 2 of the paper.
import type { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Random } from '../../host/random.ts';
import { largest, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler, normalised } from '../program/compile.ts';
import { ZERO } from '../program/program.ts';
import type { Plan } from '../tracker/plan.ts';
import { scaledPoint } from './scaling.ts';

export type Matrix = readonly (readonly Gaussian[])[];

export interface Move {
  /** Equations that hold all along. With the sections' they are as many as the unknowns. */
  readonly fixed: readonly TypedPolynomial[];
  /** Each row of `from` and `to` combines the basis. */
  readonly sections: readonly {
    readonly basis: readonly TypedPolynomial[];
    readonly from: Matrix;
    readonly to: Matrix;
  }[];
  /** The solutions for `from`. */
  readonly points: readonly (readonly Complex[])[];
}

export function movePlan({ fixed, sections, points }: Move, scales: Vector, random: Random): Plan {
  const builder = new ProgramBuilder(scales.length);
  const compiler = new Compiler(builder, scales);
  const equations = fixed.map((equation) => compiler.compile(equation).node);
  for (const { basis, from, to } of sections) {
    const elements = basis.map((element) => compiler.compile(element));
    const scaled = (row: readonly Gaussian[], by: Gaussian): Gaussian[] =>
      normalised(row.map((entry, k) => entry.mul(elements[k].factor).mul(by)));
    const targets = to.map((row) => scaled(row, Gaussian.ONE));
    const starts = from.map((row) => scaled(row, random.exactUnit()));
    const sums = to.map(() => ZERO);
    for (const [k, { node }] of elements.entries()) {
      for (const [row, target] of targets.entries()) {
        const change = builder.mul(builder.time(), builder.shared(starts[row][k].sub(target[k])));
        sums[row] = builder.add(sums[row], builder.mul(builder.add(builder.shared(target[k]), change), node));
      }
    }
    equations.push(...sums);
  }
  const stages = builder.build(equations);
  return {
    scales,
    stages,
    target: stages[0],
    pathCount: points.length,
    degree: largest(
      [...fixed, ...sections.flatMap(({ basis }) => basis)].map(({ polynomial }) => polynomial.degree()),
    ),
    start: (path) => ({ time: 1, point: scaledPoint(points[path], scales), rates: [] }),
  };
}
