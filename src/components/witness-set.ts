import type { Complex } from 'complex.js';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { largest, range, type Vector } from '../../host/vector.ts';
import type { Arcs } from '../homotopy/loops/arcs.ts';
import { TraceTest } from '../homotopy/loops/trace-test.ts';
import {
  arcsTo,
  degreeOf,
  equationNodes,
  nodeOf,
  randomSlice,
  type Slice,
  type Slicing,
  Translations,
} from '../homotopy/slices.ts';
import type { Equation } from '../problem/system.ts';
import { pauser } from '../solve/pause.ts';
import type { Root } from '../tracker/ends.ts';
import type { Plan } from '../tracker/plan.ts';
import { type BigPoint, roundedPoint, sizeAt } from '../tracker/points.ts';
import { Deflation } from './deflation.ts';
import type { Frame } from './frame.ts';

/**
 * A curve of degree d may be within r^d of a line, at a distance r from a flex or 1/r from the origin. The trace must see that for
 * an r of so many binary orders, and of the size of each coordinate. One that is smaller than the second is zero.
 */
const [NEAR_ORDERS, NOISE_ORDERS] = [6, 64];

/** The components of one dimension that are regular in one deflated system, on their slices. */
export class Stratum implements Slicing {
  readonly equations: readonly Equation[];
  readonly scales: Vector;
  /** The first slice moves. The others cut each component down to an irreducible curve. */
  readonly arcs: Arcs;
  private readonly trace: TraceTest;
  private translations?: Translations;

  constructor(
    readonly frame: Frame,
    readonly deflation: Deflation,
    readonly slices: readonly Slice[],
  ) {
    ({ equations: this.equations, scales: this.scales } = deflation);
    const { seed, limits, signal } = frame.settings;
    const [n, random] = [frame.scales.length, new Random(seed, 'pencils')];
    this.arcs = arcsTo([randomSlice(n, random)], this);
    const [{ resolution }, degree] = [frame, degreeOf(frame)];
    this.trace = new TraceTest({
      unknownCount: this.scales.length,
      pencil: (builder, offset) => ({
        equations: [
          ...equationNodes(this, builder),
          ...slices.map((slice, k) =>
            k === 0 ? builder.add(nodeOf(slice, builder), offset) : nodeOf(slice, builder),
          ),
        ],
        chart: builder.one,
        form: () => nodeOf(randomSlice(n, random).with(n, Gaussian.ZERO), builder),
      }),
      resolution: (points) => {
        const orders = points.flatMap((point) =>
          range(n).map((axis) => Math.abs(Math.log2(sizeAt(point, axis)))),
        );
        const flatness =
          degree * (NEAR_ORDERS + largest([0, ...orders.filter((order) => order < NOISE_ORDERS)]));
        return Math.ceil(resolution + Math.min(flatness, bitsOf(limits.digits) / 4));
      },
      mostBits: bitsOf(limits.digits),
      pause: pauser(signal),
    });
  }

  /** The witness point that is next to this one, if there is one. */
  rootAt({ coordinates }: BigPoint): Root | undefined {
    return this.arcs.rootAt(0, roundedPoint(coordinates));
  }

  /** Whether the trace test shows these to be all the witness points of some components. */
  async isWhole(roots: readonly Root[]): Promise<boolean> {
    return (await this.trace.fibreSize(roots.map(({ point }) => point))) !== undefined;
  }

  /** As for `Translations`. */
  translated(
    roots: readonly Root[],
    offsets: readonly (readonly Complex[])[],
    pathsPerSystem?: number,
  ): Plan {
    this.translations ??= new Translations(this);
    return this.translations.plan(
      roots.map(({ point }) => point),
      offsets,
      pathsPerSystem,
    );
  }
}

export interface WitnessSet {
  readonly stratum: Stratum;
  readonly roots: readonly Root[];
}

/** Makes the strata of one dimension as their points come. */
export class Strata {
  private readonly known = new Map<Deflation, Stratum>();
  private readonly first: Deflation;

  constructor(
    private readonly frame: Frame,
    private readonly slices: readonly Slice[],
  ) {
    this.first = new Deflation(frame.equations, frame.scales, slices.length, frame.settings.seed);
  }

  /** Without `ranks` the point must have the digits to tell them. Undefined if it cannot be made a regular root. */
  place(point: BigPoint, ranks?: readonly number[]): { stratum: Stratum; root: Root } | undefined {
    const lifted = ranks ? this.first.along(point, ranks) : this.first.at(point);
    if (!lifted) return undefined;
    const stratum =
      this.known.get(lifted.deflation) ?? new Stratum(this.frame, lifted.deflation, this.slices);
    this.known.set(lifted.deflation, stratum);
    const root = stratum.rootAt(lifted.point);
    return root && { stratum, root };
  }
}
