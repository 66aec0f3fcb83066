// When the trace test in the coordinates of one space vouches for all the roots of general members of several.
import type { Budget } from '../budget.ts';
import { countModuloPrime } from '../modular/count.ts';
import { Gaussian } from '../polynomial/gaussian.ts';
import { derivative, linearForm, padded, specialised } from '../polynomial/maps.ts';
import { grevlex } from '../polynomial/order.ts';
import { Polynomial, TERM_WORK } from '../polynomial/polynomial.ts';
import { Random } from '../random.ts';
import { range, total, type Vector } from '../vector.ts';
import { type Spaces, withAffineCoordinates } from './basis.ts';
import { ResidueSpace } from './residue-space.ts';

/** All the equations but one of this space cut out an irreducible curve. */
export interface CurveMap {
  readonly space: number;
  /** So many points of the curve have one image under the Kodaira map of that space. */
  readonly degree: number;
}

/** A point or a coefficient from so many is special once in millions of draws. */
const DRAWS = 2 ** 30;

/** General members of some spaces that pass through one random point. Questions about them are answered modulo a prime. */
export class SectionThroughPoint {
  private readonly random = new Random(0, 'section through a point');
  /** For each space, elements that span those which vanish at the point, and their differentials. */
  private readonly vanishing: Polynomial[][];
  private readonly differentials: Polynomial[][];
  private readonly n: number;

  constructor(
    private readonly spaces: Spaces,
    private readonly equationCounts: Vector,
    private readonly budget: Budget,
  ) {
    this.n = spaces[0][0].variableCount;
    const point = range(this.n).map(() => this.drawn());
    const atPoint = (polynomial: Polynomial): Gaussian => {
      budget.spend(polynomial.size * TERM_WORK);
      return specialised(polynomial, point).coefficient([]);
    };
    this.vanishing = spaces.map(([first, ...others]) => {
      const value = atPoint(first);
      return others.map((element) => element.scale(value).add(first, atPoint(element).neg()));
    });
    this.differentials = this.vanishing.map((elements) =>
      elements.map((element) => linearForm(range(this.n).map((axis) => atPoint(derivative(element, axis))))),
    );
  }

  /** Whether the point is an isolated root. If not, general members have none, but for base points. */
  isIsolated(): boolean {
    const rows = this.equationsBut(-1).map((space) => this.combination(this.differentials[space]));
    return this.rank(rows) === this.n;
  }

  /** Undefined if no space is found to do, with so much work on each. */
  async curveMap(work: number): Promise<CurveMap | undefined> {
    const { spaces, budget } = this;
    const fit = range(spaces.length).filter((space) => this.leavesIrreducibleCurve(space));
    const embedding = fit.find(
      (space) => withAffineCoordinates([spaces[space]], budget)[0].length === spaces[space].length,
    );
    if (embedding !== undefined) return { space: embedding, degree: 1 };
    for (const space of fit.sort((a, b) => spaces[b].length - spaces[a].length)) {
      const degree = await budget.attempt(work, (share) => this.fibreSize(space, share));
      if (degree) return { space, degree };
    }
    return undefined;
  }

  /** By Bertini's theorem a general member leaves a variety irreducible, if its space maps that to more than a curve. */
  private leavesIrreducibleCurve(moving: number): boolean {
    const rows: Polynomial[] = [];
    return this.equationsBut(moving).every((space) => {
      rows.push(this.combination(this.differentials[space]));
      return this.rank([...rows, this.combination(this.differentials[space])]) > rows.length;
    });
  }

  /** The points of the curve with the image of ours. Zero if they are not finitely many. */
  private async fibreSize(moving: number, budget: Budget): Promise<number> {
    const { spaces, vanishing, n } = this;
    const equations = [
      ...vanishing[moving],
      ...this.equationsBut(moving).flatMap((space) =>
        space === moving ? [] : this.combination(vanishing[space]),
      ),
    ];
    // Base points solve these too. An element that does not vanish at our point keeps them out.
    const inverted = spaces
      .filter((space) => space.every((element) => element.degree() > 0))
      .map(([first]) => first);
    const width = n + inverted.length;
    const widened = (polynomial: Polynomial): Polynomial => padded(polynomial, 0, inverted.length);
    const inverses = inverted.map((element, k) =>
      widened(element)
        .mul(Polynomial.variable(width, n + k))
        .sub(Polynomial.constant(width)),
    );
    const { dimension, degree } = await countModuloPrime(
      [...equations.map(widened), ...inverses],
      width,
      this.random,
      budget,
    );
    return dimension === 0 ? degree : 0;
  }

  /** The space of each equation, with one of this space left out. */
  private equationsBut(moving: number): number[] {
    return this.equationCounts.flatMap((count, space) =>
      range(count - Number(space === moving)).map(() => space),
    );
  }

  private combination(elements: readonly Polynomial[]): Polynomial {
    this.budget.spend(total(elements.map(({ size }) => size)) * TERM_WORK);
    return Polynomial.sum(
      this.n,
      elements.map((element) => element.scale(this.drawn())),
    );
  }

  private rank(forms: readonly Polynomial[]): number {
    return new ResidueSpace(forms).initialExponents(grevlex, this.budget).length;
  }

  private drawn(): Gaussian {
    return Gaussian.of(BigInt(this.random.integer(1, DRAWS)));
  }
}
