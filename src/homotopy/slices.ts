// Hyperplanes that cut a curve or surface down to points, and the homotopies that move them.
import type { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { linearForm } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import { chunks, largest, range, type Vector } from '../../host/vector.ts';
import { plain, type TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler } from '../program/compile.ts';
import type { Node } from '../program/program.ts';
import type { Course, Plan } from '../tracker/plan.ts';
import type { Point } from '../tracker/points.ts';
import { Arcs } from './loops/arcs.ts';

/** A coefficient for each of the first unknowns, as programs see them, and then the constant. */
export type Slice = readonly Gaussian[];

/** Equations and slices that are together as many as the unknowns. */
export interface Slicing {
  readonly equations: readonly TypedPolynomial[];
  readonly slices: readonly Slice[];
  readonly scales: Vector;
}

export function randomSlice(unknownCount: number, random: Random): Slice {
  return range(unknownCount + 1).map(() => random.exactUnit());
}

export function polynomialOf(slice: Slice, scales: Vector): TypedPolynomial {
  const form = linearForm(scales.map((scale, axis) => slice[axis].mul(Gaussian.powerOfTwo(-scale))));
  return plain(form.add(Polynomial.constant(scales.length, slice[scales.length])));
}

export function nodeOf(slice: Slice, builder: ProgramBuilder): Node {
  return formOf(
    slice.map((entry) => builder.shared(entry)),
    builder,
  );
}

function formOf(coefficients: readonly Node[], builder: ProgramBuilder): Node {
  return coefficients
    .slice(0, -1)
    .reduce(
      (sum, entry, axis) => builder.add(sum, builder.mul(entry, builder.unknown(axis))),
      coefficients[coefficients.length - 1],
    );
}

export function valueOn(slice: Slice, point: Point): Complex {
  return slice
    .slice(0, -1)
    .reduce(
      (sum, entry, axis) => sum.add(entry.toComplex().mul(point[2 * axis], point[2 * axis + 1])),
      slice[slice.length - 1].toComplex(),
    );
}

export function equationNodes({ equations, scales }: Slicing, builder: ProgramBuilder): Node[] {
  const compiler = new Compiler(builder, scales);
  return equations.map((equation) => compiler.compile(equation).node);
}

export function degreeOf({ equations }: Pick<Slicing, 'equations'>): number {
  return largest([1, ...equations.map(({ polynomial }) => polynomial.degree())]);
}

/** The first slices move to these, with their coefficients as the parameters. The first member has them as they are. */
export function arcsTo(others: readonly Slice[], slicing: Slicing): Arcs {
  const { slices, scales } = slicing;
  const equations = (builder: ProgramBuilder, coefficients: readonly Node[]): Node[] => [
    ...equationNodes(slicing, builder),
    ...chunks(coefficients, slices[0].length).map((moving) => formOf(moving, builder)),
    ...slices.slice(others.length).map((slice) => nodeOf(slice, builder)),
  ];
  return new Arcs({ scales, degree: degreeOf(slicing), equations }, [
    slices.slice(0, others.length).flat(),
    others.flat(),
  ]);
}

/** Moves the slices parallel to themselves. A path's rates say how far, so one program serves all. */
export class Translations {
  private readonly course: Course;

  constructor(private readonly slicing: Slicing) {
    const builder = new ProgramBuilder(slicing.scales.length);
    const [i, progress] = [builder.shared(Gaussian.I), builder.sub(builder.one, builder.time())];
    const part = (): Node => builder.add(builder.rate(), builder.rate());
    const moving = slicing.slices.map((slice) =>
      builder.sub(nodeOf(slice, builder), builder.mul(progress, builder.add(part(), builder.mul(i, part())))),
    );
    const stages = builder.build([...equationNodes(slicing, builder), ...moving]);
    this.course = { stages, target: stages[0], degree: degreeOf(slicing) };
  }

  /** For each list of offsets, so many of the points in turn go to where the slices have those values. */
  plan(
    points: readonly Point[],
    offsets: readonly (readonly Complex[])[],
    pathsPerSystem = points.length,
  ): Plan {
    // Two singles make up each part, so every rung ends on the same slices.
    const rates = offsets.map((values) =>
      Float64Array.from(
        values
          .flatMap((value) => value.toVector())
          .flatMap((part) => [Math.fround(part), Math.fround(part - Math.fround(part))]),
      ),
    );
    return {
      ...this.course,
      scales: this.slicing.scales,
      pathCount: pathsPerSystem * offsets.length,
      pathsPerSystem,
      expectsRegularEnds: true,
      start: (path) => ({
        time: 1,
        point: points[path % points.length],
        rates: rates[Math.floor(path / pathsPerSystem)],
      }),
    };
  }
}
