import type { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Random } from '../../host/random.ts';
import { InputError } from '../errors.ts';
import { LeastSquares } from '../homotopy/loops/least-squares.ts';
import { unscaledPoint } from '../homotopy/scaling.ts';
import { unknownsOf } from '../problem/problem.ts';
import { compileSystem } from '../program/compile.ts';
import type { Scalar } from '../read/definition.ts';
import type { Root } from '../tracker/ends.ts';
import { quoted } from '../wording.ts';
import type { FamilyModel } from './family-model.ts';
import type { GenericMember } from './generic-member.ts';

/** A member of a family, and about one of its solutions. */
export interface Seed {
  readonly point: readonly Complex[];
  readonly parameters: readonly Gaussian[];
}

const ATTEMPTS = 60;
/** A zero that was found by least squares is within this share of its root. */
const REACH = 1e-6;

/** Finds members with one regular solution. */
export class SeedFinder {
  private readonly search: LeastSquares;
  private attempt = 0;

  constructor(
    private readonly base: GenericMember,
    private readonly random: Random,
  ) {
    this.search = new LeastSquares(compileSystem(base.family.equations, base.homotopy.scales));
  }

  next(): { root: Root; parameters: Gaussian[] } | undefined {
    const { base, random } = this;
    const n = base.scales.length;
    for (let left = ATTEMPTS; left > 0; left--) {
      // Unknowns that may move slide to where the equations vanish for trivial reasons. But some families have no member
      // for a given point, and some components are met only so.
      const zero = this.search.zero(random, this.attempt++ % 2 === 0 ? n : 0);
      if (!zero) continue;
      const coordinates = unscaledPoint(zero, base.homotopy.scales);
      const parameters = coordinates.slice(n).map(Gaussian.fromComplex);
      const root = base.rootAt(coordinates.slice(0, n), REACH, parameters);
      if (root) return { root, parameters };
    }
    return undefined;
  }
}

/** The option `start`, which names each unknown and each parameter. */
export function givenSeed(start: Readonly<Record<string, Scalar>>, { problem, reader }: FamilyModel): Seed {
  const unknowns = unknownsOf(problem);
  const names = [...unknowns, ...problem.parameters];
  const given: Readonly<Record<string, Scalar>> = { ...reader.defaults, ...start };
  const missing = names.find(({ text }) => !Object.hasOwn(given, text));
  if (missing) throw new InputError(`the start has no value for ${quoted(missing.text)}`);
  const values = names.map(({ text }) => reader.exact(given[text], text));
  const point = reader.valuesAt(problem.readout?.meanings ?? unknowns, names, values);
  const cells = values.slice(unknowns.length).map(String);
  return { point: point.map((value) => value.toComplex()), parameters: reader.exactValues({ cells }) };
}
