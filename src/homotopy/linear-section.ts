// The linear section homotopy, Proposition 1 of the paper.
import { independent } from '../../host/lattice/reduction.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { specialised } from '../../host/polynomial/maps.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import { minus } from '../../host/vector.ts';
import { plain, type TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler, normalised } from '../program/compile.ts';
import { type Instance, ZERO } from '../program/program.ts';
import type { Ambient } from './ambient.ts';
import type { Matrix } from './move-section.ts';
import { squared } from './square.ts';

/**
 * Two stages with one program, for a family given by as many equations as its codimension. In the first the family
 * stays at 0 and coordinate k enters the section times exp(-rate_k t), which is the polyhedral homotopy on the special
 * fibre. In the second the section stays, and the family goes from 0 to 1 on a random arc, which misses any bad fibres.
 */
export function linearSectionStages(
  family: readonly TypedPolynomial[],
  ambient: Ambient,
  section: readonly Matrix[],
  random: Random,
): Instance[] {
  const { scales } = ambient;
  const builder = new ProgramBuilder(scales.length, 2);
  const time = builder.time();
  const bulge = builder.mul(
    time,
    builder.shared(Gaussian.ZERO, Gaussian.of(0n, BigInt(random.integer(-999, 999)), 2000n)),
  );
  const arc = builder.mul(
    builder.sub(builder.one, time),
    builder.add(builder.shared(Gaussian.ZERO, Gaussian.ONE), bulge),
  );
  const compiler = new Compiler(builder, scales, { others: [arc] });
  const fixed = [...family, ...ambient.chartEquations()].map((equation) => compiler.compile(equation).node);
  const faded = scales.map((_, axis) => builder.mul(builder.decay(), builder.unknown(axis)));
  const forms = section.flatMap((rows, block) =>
    rows.map((row) => {
      const axes = ambient.axesOf(block);
      const coefficients = normalised(row.map((entry, k) => entry.mul(Gaussian.powerOfTwo(scales[axes[k]]))));
      return coefficients.reduce(
        (sum, entry, k) => builder.add(sum, builder.mul(builder.shared(entry), faded[axes[k]])),
        ZERO,
      );
    }),
  );
  return builder.build([...fixed, ...forms]);
}

/**
 * The equations whose binomials at t = 0 are the first to span the lattice of all, or undefined if they fall short.
 * They are regular along the paths from the torus (Section 4.2 of the paper), and far cheaper than combinations.
 */
export function subsystemOf(
  family: readonly Polynomial[],
  codimension: number,
): TypedPolynomial[] | undefined {
  const binomial = family
    .map((member) => ({ member, support: specialised(member, [Gaussian.ZERO]).support() }))
    .filter(({ support }) => support.length === 2)
    .sort((a, b) => a.member.size - b.member.size);
  const chosen = independent(binomial.map(({ support }) => minus(support[0], support[1])));
  return chosen.length === codimension ? chosen.map((index) => plain(binomial[index].member)) : undefined;
}

export function combinationsOf(
  equations: readonly Polynomial[],
  ambient: Ambient,
  random: Random,
): TypedPolynomial[] {
  return squared(
    equations.filter((equation) => !equation.isZero()).map(plain),
    ambient.codimension,
    ambient.scales,
    random,
  );
}
