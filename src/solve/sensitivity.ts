import type { Pause } from '../../host/budget.ts';
import type { BigComplex } from '../../host/polynomial/big-complex.ts';
import { expressionOf, product, sum, unknown } from '../../host/polynomial/expression.ts';
import { padded } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { largest } from '../../host/vector.ts';
import { squared } from '../homotopy/square.ts';
import type { Rounding } from '../problem/system.ts';
import { BigEvaluator } from '../program/big.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler } from '../program/compile.ts';
import { bigPointOf, lostBitsOf } from '../tracker/ends.ts';
import { BigNewton } from '../tracker/mp/newton.ts';
import { BigWalk } from '../tracker/mp/walk.ts';
import { unitOf } from '../tracker/points.ts';
import type { Domain } from './domain.ts';
import type { Claim } from './examiner.ts';

/** A move of this share changes the first digit. */
const FIRST_DIGIT = Math.log2(0.1);
/** A root whose condition promises a smaller move is not looked at. Conditions are rough. */
export const NOTICEABLE_MOVE = 2 ** -9;

/**
 * Tells whether the last digit of a long decimal decides the first of a regular root. The root is followed while all such
 * decimals move by a unit of that digit. A derivative would not do: between two close roots it is huge, and neither moves far.
 */
export class Sensitivity {
  private readonly nudged: readonly Polynomial[];
  /** The largest relative change of a coefficient. */
  private readonly share: number;

  constructor(
    private readonly domain: Domain,
    { coarseness, nudged }: Rounding,
    private readonly mostBits: number,
    private readonly pause: Pause,
  ) {
    const others = nudged();
    // Decimals that cancel change a coefficient by more than themselves.
    const shares = others?.flatMap((other, row) => {
      const { typical } = domain.equations[row].polynomial;
      return other.typical
        .sub(typical)
        .terms()
        .map(({ exponents, coefficient }) => {
          const own = typical.coefficient(exponents);
          return own.isZero() ? 1 : 2 ** (coefficient.log2() - own.log2());
        });
    });
    this.nudged = others ?? [];
    this.share = shares ? largest([coarseness, ...shares]) : 0;
  }

  mayMove(condition: number): boolean {
    return condition * this.share >= NOTICEABLE_MOVE;
  }

  async of(claims: readonly Claim[]): Promise<boolean[]> {
    const { domain, nudged, mostBits, pause } = this;
    const newtons = new Map<number, BigNewton>();
    const answers: boolean[] = [];
    for (const claim of claims) {
      const { root } = claim;
      const isSuspect = root.kind === 'regular' && this.mayMove(root.condition);
      const chart = domain.chartOf(root);
      if (isSuspect && !newtons.has(chart))
        newtons.set(chart, new BigNewton(homotopyFor(domain, nudged, claim), mostBits));
      answers.push(isSuspect && (await movesFar(claim, newtons.get(chart) as BigNewton, pause)));
    }
    return answers;
  }
}

/** The equations plus t times their changes. */
function homotopyFor(domain: Domain, nudged: readonly Polynomial[], { root, scales }: Claim): BigEvaluator {
  const n = scales.length;
  const moving = domain.equationsIn(domain.chartOf(root)).map(({ expression, polynomial }, row) => {
    const change = nudged[row]?.sub(polynomial) ?? Polynomial.sum(n, []);
    return {
      expression: sum([expression, product([unknown(n), expressionOf(change)])]),
      polynomial: padded(polynomial, 0, 1).add(padded(change, 0, 1).mul(Polynomial.variable(n + 1, n))),
    };
  });
  const builder = new ProgramBuilder(n);
  const compiler = new Compiler(builder, scales, { others: [builder.time()] });
  const square = squared(moving, n, scales, new Random(0, 'sensitivity'));
  return new BigEvaluator(builder.build(square.map((equation) => compiler.compile(equation).node))[0]);
}

async function movesFar({ root }: Claim, newton: BigNewton, pause: Pause): Promise<boolean> {
  const demand = { accuracy: 0, condition: lostBitsOf(root), isRough: !root.big };
  const start = newton.regularRoot(bigPointOf(root).coordinates, demand);
  if (!start) return false;
  const { coordinates, tangent, condition, bits } = start;
  const unit = unitOf(coordinates);
  const relative = (moves: readonly BigComplex[]): number =>
    largest(moves.map(({ size }, axis) => size - Math.max(coordinates[axis].size, unit)));
  if (relative(tangent) < Math.log2(NOTICEABLE_MOVE)) return false;
  const walk = new BigWalk(newton, 0);
  // It begins where the move is still well within the reach of Newton's method.
  if (!walk.begin(Math.max(1, relative(tangent) + condition + 8), coordinates, condition)) return false;
  while (walk.here.depth > 0) {
    if (!walk.advance(0)) return true;
    if (
      relative(walk.here.coordinates.map((entry, axis) => entry.sub(coordinates[axis], bits))) >= FIRST_DIGIT
    )
      return true;
    await pause();
  }
  return false;
}
