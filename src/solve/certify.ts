import type { Pause } from '../../host/budget.ts';
import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { specialised } from '../../host/polynomial/maps.ts';
import type { Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { type Blot, clusters } from '../tracker/clusters.ts';
import { lostBitsOf, rootAt } from '../tracker/ends.ts';
import { type BigPoint, bigCoordinatesOf, coordinatesOf, LARGEST_PART, sizeAt } from '../tracker/points.ts';
import { BigProver } from './big-krawczyk.ts';
import { areReal, type Domain } from './domain.ts';
import { bitsToHold, type Claim } from './examiner.ts';
import { Prover } from './krawczyk.ts';
import { isReal } from './noise.ts';

/** Discs that are proved to hold one solution, with room for the rounding of their centres. */
interface Proof extends Blot {
  readonly chart: number;
}

/**
 * For each claim, whether it is proved that it is next to exactly one solution, that this is regular, that it is real
 * if the claim is and otherwise not, and that no other claim has the same. The system must be square. A claim that
 * double-double cannot prove is asked to be `sharpened`.
 */
export async function certify<Own extends Claim>(
  claims: readonly Own[],
  domain: Domain,
  pause: Pause,
  sharpened?: (claim: Own) => Promise<Claim | undefined>,
): Promise<boolean[]> {
  const certifier = new Certifier(domain);
  const proofs: (Proof | undefined)[] = [];
  for (const claim of claims) {
    let proof = certifier.prove(claim);
    if (!proof && claim.root.kind === 'regular') {
      const sharper = await sharpened?.(claim);
      if (sharper && isReal(sharper.root) === isReal(claim.root)) proof = certifier.prove(sharper);
    }
    proofs.push(proof);
    await pause();
  }

  const proved = [...proofs.keys()].filter((index) => proofs[index]);
  const isCertified = claims.map(() => false);
  for (const cluster of clusters(proved.map((index) => proofs[index] as Proof)))
    isCertified[proved[cluster[0]]] = cluster.length === 1;
  if (!domain.system.projective) return isCertified;
  return isCertified.map((holds, index) => holds && hasProvedChart(proofs[index] as Proof, proofs));
}

type Provers<Kind> = { readonly zeros: Kind; readonly exclusions: readonly Kind[] };

class Certifier {
  private readonly isConjugationInvariant: boolean;
  private readonly provers = new Map<number, Provers<Prover>>();
  private readonly bigProvers = new Map<number, Provers<BigProver>>();

  constructor(private readonly domain: Domain) {
    this.isConjugationInvariant = areReal(domain.equations);
  }

  prove(claim: Claim): Proof | undefined {
    const { root } = claim;
    if (root.kind !== 'regular') return undefined;
    const chart = this.domain.chartOf(root);
    const blot = root.big ? this.proveBig(claim, root.big, chart) : this.proveInDoubleDouble(claim, chart);
    return blot && { ...blot, chart };
  }

  private proveInDoubleDouble(claim: Claim, chart: number): Blot | undefined {
    const { root, scales } = claim;
    const { zeros, exclusions } = this.proversFor(this.provers, Prover, chart, scales);
    const box = zeros.isolate(root, root.accuracy);
    if (!box || !exclusions.every((prover) => prover.nonzeroIn(box).includes(true))) return undefined;
    const { point, low, radii } = box;
    // A box about a real centre is its own conjugate, and so is its only zero.
    const isAsClaimed = isReal(root)
      ? this.isConjugationInvariant ||
        (low.every((part, at) => Math.abs(part) <= radii[at >> 1]) && this.isExact(claim))
      : radii.some((radius, axis) => Math.abs(point[2 * axis + 1]) > 2 * radius);
    const accuracy = radii.map((radius, axis) => 2 * radius + 2 ** -51 * sizeAt(point, axis));
    return isAsClaimed ? { point, accuracy } : undefined;
  }

  private proveBig(claim: Claim, centre: BigPoint, chart: number): Blot | undefined {
    const { root, scales } = claim;
    const { zeros, exclusions } = this.proversFor(this.bigProvers, BigProver, chart, scales);
    // The bounds on the rounding of coefficients must also cover how far they are from irrational ones.
    const { precision = Number.POSITIVE_INFINITY } = this.domain.system.approximation ?? {};
    if (bitsToHold(centre) + lostBitsOf(root) > precision / 2) return undefined;
    const box = zeros.isolate(centre, lostBitsOf(root));
    if (!box || !exclusions.every((prover) => prover.nonzeroIn(box).includes(true))) return undefined;
    const { coordinates, errors } = box;
    const holdsDoubles = bigCoordinatesOf(root.point).every(
      (entry, axis) => entry.sub(coordinates[axis], bitsToHold(box)).size < errors[axis] - 1,
    );
    const isAsClaimed = isReal(root)
      ? this.isConjugationInvariant || (holdsDoubles && this.isExact(claim))
      : coordinates.some(({ im, exponent }, axis) => BigComplex.of(0n, im, exponent).size > errors[axis] + 1);
    const { point, accuracy } = rootAt(box, 0);
    const widened = accuracy.map(
      (radius, axis) => 4 * radius + 2 ** -51 * sizeAt(point, axis) + Number.MIN_VALUE,
    );
    return isAsClaimed ? { point, accuracy: widened, big: box } : undefined;
  }

  /** Whether the claim's doubles solve the equations exactly. */
  private isExact({ root, scales }: Claim): boolean {
    if (this.domain.system.approximation) return false;
    const exact = coordinatesOf(root.point).map((entry, axis) =>
      Gaussian.fromComplex(entry).mul(Gaussian.powerOfTwo(scales[axis])),
    );
    return this.domain.equations.every(({ polynomial }) => specialised(polynomial, exact).isZero());
  }

  private proversFor<Kind>(
    known: Map<number, Provers<Kind>>,
    Maker: new (polynomials: readonly TypedPolynomial[], scales: Vector) => Kind,
    chart: number,
    scales: Vector,
  ): Provers<Kind> {
    const provers = known.get(chart) ?? {
      zeros: new Maker(this.domain.equationsIn(chart), scales),
      exclusions: this.domain.exclusions.map((set) => new Maker(set, scales)),
    };
    known.set(chart, provers);
    return provers;
  }
}

/** Whether no box with an earlier first coordinate could hold a multiple of a point of this one. */
function hasProvedChart({ chart, accuracy }: Proof, proofs: readonly (Proof | undefined)[]): boolean {
  return proofs.every((other) => {
    if (!other || other.chart >= chart) return true;
    // There the ratio of this chart's coordinate to its own is bounded, and here it is at least 1 / radius.
    const ratio = sizeAt(other.point, chart) + other.accuracy[chart];
    return ratio < LARGEST_PART && ratio * accuracy[other.chart] < 0.5;
  });
}
