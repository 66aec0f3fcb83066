import { Complex } from 'complex.js';
import type { Random } from '../../host/random.ts';
import { largest, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler, compileSystem } from '../program/compile.ts';
import type { Plan, Start } from '../tracker/plan.ts';
import { pointOf } from '../tracker/points.ts';
import { startingIn } from '../tracker/starts.ts';
import type { Candidate } from './candidate.ts';
import type { HomotopyMethod } from './method.ts';

/** Fewer starts are each rounded once. A small solve then prints the figures of the first release, to the last digit of its condition. */
const FEWEST_IN_COSET = 128;

/** It applies to every system, so there is always a candidate. */
export const totalDegree: HomotopyMethod = ({ square, scales, options }) => ({
  free: async () => ({
    candidate: totalDegreeCandidate(square, scales),
    isFinal: options.method === 'total-degree',
  }),
});

export function bezoutNumber(equations: readonly TypedPolynomial[]): bigint {
  return equations.reduce((count, { polynomial }) => count * BigInt(polynomial.degree()), 1n);
}

export function totalDegreeCandidate(equations: readonly TypedPolynomial[], scales: Vector): Candidate {
  const count = bezoutNumber(equations);
  const plan = (random: Random): Plan => totalDegreePlan(equations, scales, random);
  return {
    method: 'total-degree',
    pathCount: count,
    reason: "That is Bézout's number, the product of the degrees.",
    bound: {
      count,
      covers: (others) =>
        equations.every(({ polynomial }, place) => others[place].degree() <= polynomial.degree()),
    },
    isExhaustive: true,
    plan,
    directPlan: plan,
  };
}

/** (1 - t) F_j + t gamma_j (x_j^(degree j) - c_j), for random gamma and c on the unit circle. */
export function totalDegreePlan(equations: readonly TypedPolynomial[], scales: Vector, random: Random): Plan {
  const degrees = equations.map(({ polynomial }) => polynomial.degree());
  const turns = degrees.map(() => random.uniform());
  const onCircle = (turn: number): Complex => Complex({ abs: 1, arg: 2 * Math.PI * turn });
  const builder = new ProgramBuilder(scales.length);
  const compiler = new Compiler(builder, scales);
  const time = builder.time();
  const homotopy = equations.map((equation, index) => {
    const start = builder.sub(
      builder.power(builder.unknown(index), degrees[index]),
      builder.shared(onCircle(turns[index])),
    );
    return builder.add(
      builder.mul(builder.sub(builder.one, time), compiler.compile(equation).node),
      builder.mul(builder.mul(time, builder.shared(random.unit())), start),
    );
  });
  const coset = {
    firstPath: 0,
    time: 1,
    point: pointOf(degrees.map((degree, index) => onCircle(turns[index] / degree))),
    rates: [],
    generators: degrees.map((order, index) => ({
      order,
      turns: degrees.map((_, axis) => (axis === index ? 1 / order : 0)),
    })),
  };
  const start = (path: number): Start => {
    let rest = path;
    const coordinates = degrees.map((degree, index) => {
      const branch = rest % degree;
      rest = (rest - branch) / degree;
      return onCircle((turns[index] + branch) / degree);
    });
    return { time: 1, point: pointOf(coordinates), rates: [] };
  };
  const pathCount = Number(bezoutNumber(equations));
  return {
    pathCount,
    scales,
    stages: builder.build(homotopy),
    target: compileSystem(equations, scales),
    degree: largest(degrees),
    ...(pathCount < FEWEST_IN_COSET ? { start } : startingIn(() => coset)),
  };
}
