import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import type { Vector } from '../../../host/vector.ts';
import { ProgramBuilder } from '../../program/builder.ts';
import type { Node } from '../../program/program.ts';
import { Refiner } from '../../tracker/cpu/refine.ts';
import type { Root } from '../../tracker/ends.ts';
import type { Course, Plan } from '../../tracker/plan.ts';
import { type Point, sizeAt, sizeOf } from '../../tracker/points.ts';
import { SMALL_SHARE } from '../../tracker/roundoff.ts';

/** Square systems that depend on parameters, as programs see them. */
export interface ProgramFamily {
  readonly scales: Vector;
  readonly degree: number;
  equations(builder: ProgramBuilder, parameters: readonly Node[]): Node[];
}

/** One of the two ends of the arcs. */
export type Member = 0 | 1;

/** For each parameter, the real and imaginary part of four times the offset of an arc's middle from the chord's. */
export type Bulge = readonly number[];

/** A start, and the arc that it is to follow. */
export interface Leg {
  readonly point: Point;
  readonly bulge: Bulge;
}

/** A seed is within this share of its root. */
const SEED_REACH = 1e-6;

/**
 * The parabolas between two members of a family. A path's rates say which it follows, and in which direction, so one
 * program serves all.
 */
export class Arcs {
  private readonly course: Course;
  private refiner?: Refiner;

  constructor(
    private readonly family: ProgramFamily,
    private readonly members: readonly [readonly Gaussian[], readonly Gaussian[]],
    /** A tall parabola is a sliver, and encloses little. With this it opens into a drop, whose angle has this half-tangent. */
    opening = Gaussian.ZERO,
  ) {
    const builder = new ProgramBuilder(family.scales.length);
    const [time, destination] = [builder.time(), builder.rate()];
    const heading = builder.sub(builder.one, builder.add(destination, destination));
    const along = builder.add(destination, builder.mul(time, heading));
    const parabola = builder.mul(time, builder.sub(builder.one, time));
    const side = builder.sub(builder.one, builder.add(along, along));
    const height = opening.isZero()
      ? parabola
      : builder.mul(
          parabola,
          builder.add(builder.one, builder.mul(builder.shared(opening.mul(Gaussian.I)), side)),
        );
    const i = builder.shared(Gaussian.I);
    const parameters = members[0].map((first, k) => {
      const bulge = builder.add(builder.rate(), builder.mul(i, builder.rate()));
      const chord = builder.add(
        builder.shared(first),
        builder.mul(along, builder.shared(members[1][k].sub(first))),
      );
      return builder.add(chord, builder.mul(height, bulge));
    });
    const stages = builder.build(family.equations(builder, parameters));
    this.course = { stages, target: stages[0], degree: family.degree };
  }

  get chord(): Bulge {
    return this.members[0].flatMap(() => [0, 0]);
  }

  /** The regular root of a member at this point, if there is one. */
  rootAt(member: Member, point: Point): Root | undefined {
    this.refiner ??= new Refiner(this.course.target);
    this.refiner.setRates([member]);
    const least = SMALL_SHARE * Math.max(sizeOf(point), SEED_REACH);
    return this.refiner.refine(point, (axis) => SEED_REACH * (sizeAt(point, axis) + least));
  }

  /** Paths along different arcs may well meet, so each is a system of its own. */
  plan(destination: Member, legs: readonly Leg[]): Plan {
    const rates = new Map<Bulge, Float64Array>();
    for (const { bulge } of legs)
      if (!rates.has(bulge)) rates.set(bulge, Float64Array.of(destination, ...bulge));
    return {
      ...this.course,
      scales: this.family.scales,
      pathCount: legs.length,
      pathsPerSystem: 1,
      start: (path) => ({
        time: 1,
        point: legs[path].point,
        rates: rates.get(legs[path].bulge) as Float64Array,
      }),
    };
  }
}

/** Single precision holds it exactly, so every rung follows the same arc. */
export function shortened(bulge: readonly number[]): Bulge {
  return bulge.map(Math.fround);
}
