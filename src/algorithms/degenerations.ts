import type { Budget } from '../../host/budget.ts';
import { groebnerBasis } from '../../host/groebner/buchberger.ts';
import { quotient } from '../../host/groebner/reducer.ts';
import { bodyVertices, sectionDegree } from '../../host/khovanskii/body.ts';
import { coordinateRing, polynomialRing } from '../../host/khovanskii/ring.ts';
import { findKhovanskiiBasis, type ValuedBasis } from '../../host/khovanskii/search.ts';
import { NotAValuation, Subalgebra } from '../../host/khovanskii/subduction.ts';
import { formatValuation } from '../../host/khovanskii/valuation.ts';
import { transposed } from '../../host/lattice/smith.ts';
import { degenerated, initialForm, isHomogeneous } from '../../host/polynomial/maps.ts';
import { lightestFirst } from '../../host/polynomial/order.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import {
  degeneratingWeight,
  groebnerRelations,
  inOrderOfValues,
  NotAKhovanskiiBasis,
  relationsOf,
} from '../../host/toric/degeneration.ts';
import { type KodairaMap, toricComponents } from '../../host/toric/kodaira.ts';
import { lifted } from '../../host/toric/lift.ts';
import { dot, type Vector } from '../../host/vector.ts';
import type { BasisEntry } from '../analysis/analysis.ts';
import { basisEntries, formatFamily, freshNames } from '../analysis/describe.ts';
import { InputError } from '../errors.ts';
import { PATIENT_WORK } from '../homotopy/allowances.ts';
import { type Family, type Ideal, readIdeal } from './ideals.ts';
import { type AlgorithmOptions, integers, Reader } from './text.ts';

export interface FunctionSpace {
  readonly variables: readonly string[];
  /** Polynomials or rational functions. */
  readonly space: readonly string[];
  readonly variety?: readonly string[];
  /** As in a problem file. Left out, it is searched for. */
  readonly valuation?: string;
}

/** What is already known of a space. Each is taken on trust and skips its step. The coordinates are x0, x1, ... */
export interface Known {
  /** A Khovanskii basis for the given `valuation`, those of degree 1 first. */
  readonly basis?: readonly Pick<BasisEntry, 'element' | 'degree'>[];
  /** Generators of I_B. */
  readonly ideal?: readonly string[];
  /** The weight of each coordinate. */
  readonly weight?: readonly number[];
  /** Of I_B, for the given `weight`. */
  readonly groebnerBasis?: readonly string[];
}

export interface ToricDegeneration extends Family {
  readonly valuation: string;
  readonly basis: readonly BasisEntry[];
  /** Generators of I_B, the relations among the basis. */
  readonly ideal: readonly string[];
  readonly weight: readonly number[];
  readonly groebnerBasis: readonly string[];
  /** The ideal of the toric fibre, with the degree of each coordinate. */
  readonly specialFibre: Required<Ideal>;
}

/** Completes a space by subduction. Rejects if that needs an element above `limits.basis`. */
export async function khovanskiiBasis(
  input: FunctionSpace,
  options: AlgorithmOptions = {},
): Promise<{ valuation: string; basis: BasisEntry[] }> {
  const reader = new Reader(options);
  const { algebra, valuation, denominator, poles } = await reader.working((budget) =>
    basisFor(input, reader, budget),
  );
  return {
    valuation: formatValuation(valuation),
    basis: basisEntries(algebra, [denominator], poles, input.variables),
  };
}

/** The exact vertices, and the volume normalised in the lattice of the values, which is the degree of the variety. */
export async function newtonOkounkovBody(
  basis: readonly Pick<BasisEntry, 'value' | 'degree'>[],
  options: AlgorithmOptions = {},
): Promise<{ vertices: string[][]; volume: number }> {
  if (!Array.isArray(basis) || !basis[0]?.value?.length)
    throw new InputError('a basis needs at least one element with a value');
  const dimension = basis[0].value.length;
  const values = basis.map(({ value, degree }) => [
    ...integers(value, dimension, 'each value'),
    ...integers([degree], 1, 'each degree', 1),
  ]);
  const volume = await new Reader(options).working((budget) => sectionDegree(values, [dimension], budget));
  return { vertices: bodyVertices(values).map((vertex) => vertex.map(String)), volume: Number(volume) };
}

/** Anderson's degeneration of the image of the Kodaira map: I_B, the weight, the Gröbner basis and G_t. */
export async function toricDegeneration(
  input: FunctionSpace & Known,
  options: AlgorithmOptions = {},
): Promise<ToricDegeneration> {
  const reader = new Reader(options);
  const { algebra, valuation, denominator, poles, ideal, weight, groebner } = await reader.working((budget) =>
    degenerationFor(input, reader, budget),
  );
  const projective = freshNames('x', weight.length, []);
  const written = (polynomials: readonly Polynomial[]): string[] =>
    polynomials.map((each) => each.format(projective, lightestFirst(weight, algebra.degrees)));
  return {
    valuation: formatValuation(valuation),
    basis: basisEntries(algebra, [denominator], poles, input.variables),
    projective,
    ideal: written(ideal),
    weight,
    groebnerBasis: written(groebner),
    family: {
      parameter: 't',
      equations: groebner.map((element) => formatFamily(degenerated(element, weight), projective, 't')),
    },
    specialFibre: {
      variables: projective,
      grading: algebra.degrees,
      ideal: written(groebner.map((element) => initialForm(element, weight))),
    },
  };
}

/**
 * One Kodaira map for each component, in the torus, of a homogeneous binomial ideal. With a grading, the variety is
 * first lifted to ordinary projective space by x_k = y_k^(degree k).
 */
export async function toricKodairaMaps(input: Ideal, options: AlgorithmOptions = {}): Promise<KodairaMap[]> {
  const { generators, grading, isGraded } = readIdeal(input, options);
  if (!isGraded || generators.some((generator) => generator.size !== 2))
    throw new InputError('the ideal must be given by homogeneous binomials');
  const { maps } = toricComponents(
    generators.map((generator) => lifted(generator, grading)),
    grading.length,
    [0],
  );
  return maps.map(({ translation, exponents }) => ({ translation, exponents }));
}

type Based = ValuedBasis & {
  readonly denominator: Polynomial;
  readonly poles: Polynomial[];
  readonly variety: Polynomial[];
};

async function basisFor(input: FunctionSpace & Known, reader: Reader, budget: Budget): Promise<Based> {
  const { variables, basis } = input;
  const { numerators, denominator, poles } = reader.fractions(variables, input.space, 'space');
  const variety = reader.polynomials(variables, input.variety ?? [], 'variety');
  const valuation = reader.valuation(variables, input.valuation);
  if (numerators.every((element) => element.isZero())) throw new InputError('the space is zero');
  if (!basis) {
    const query = { spaces: [numerators], variety, valuation, highestDegree: reader.settings.limits.basis };
    const found = await findKhovanskiiBasis(query, PATIENT_WORK / 5, budget);
    if (found) return { ...found, denominator, poles, variety };
    throw new InputError(
      `no Khovanskii basis was found with elements up to degree ${query.highestDegree}; limits.basis raises that`,
    );
  }
  if (!valuation) throw new InputError('a known basis needs its valuation');
  const ring =
    variety.length > 0
      ? await coordinateRing(variety, valuation, budget)
      : polynomialRing(variables.length, valuation);
  if (!ring) throw new InputError('the valuation does not make the variety toric');
  const height = Math.max(...numerators.map((element) => element.degree()));
  const generators = basis.map(({ element, degree }) => {
    const fraction = reader.fractions(variables, [element], 'basis');
    const cleared = fraction.numerators[0].mul(denominator.pow(integers([degree], 1, 'each degree', 1)[0]));
    const polynomial = quotient(cleared, fraction.denominator);
    if (!polynomial || polynomial.isZero())
      throw new InputError(`an element of the basis is zero, or not in a power of the space`);
    return { polynomial: ring.embed([polynomial], degree * height)[0], degree: [degree] };
  });
  return { algebra: new Subalgebra(generators, ring, budget), valuation, denominator, poles, variety };
}

export async function degenerationFor(
  input: FunctionSpace & Known,
  reader: Reader,
  budget: Budget,
): Promise<Based & { ideal: Polynomial[]; weight: Vector; groebner: Polynomial[] }> {
  const based = await basisFor(input, reader, budget);
  const algebra = based.algebra.chargedTo(budget);
  const { degrees, values } = algebra;
  const [knownIdeal, knownBasis] = (['ideal', 'groebnerBasis'] as const).map((field) => {
    const polynomials =
      input[field] && reader.polynomials(freshNames('x', degrees.length, []), input[field], field);
    if (polynomials?.some((each) => each.isZero() || !isHomogeneous(each, degrees)))
      throw new InputError(`${field} must hold nonzero homogeneous polynomials`);
    return polynomials;
  });
  if (knownBasis && !input.weight) throw new InputError('a known Gröbner basis needs its weight');
  try {
    const ideal = knownIdeal ?? knownBasis ?? (await relationsOf(algebra, budget));
    const weight = input.weight
      ? integers(input.weight, degrees.length, 'weight')
      : degeneratingWeight(algebra, knownIdeal ? await inOrderOfValues(algebra, knownIdeal, budget) : ideal)
          .onGenerators;
    const isDerived = !knownIdeal && !input.weight;
    const groebner =
      knownBasis ??
      (await (isDerived
        ? groebnerRelations(algebra, weight, budget)
        : groebnerBasis(ideal, lightestFirst(weight, degrees), budget, degrees)));
    const isToric = groebner.every((element) => {
      const images = initialForm(element, weight)
        .support()
        .map((powers) => String(transposed(values).map((row) => dot(row, powers))));
      return images.length === 2 && images[0] === images[1];
    });
    if (!isToric)
      throw new InputError('the weight does not degenerate the ideal to the toric ideal of the values');
    return { ...based, algebra, ideal, weight, groebner };
  } catch (error) {
    if (error instanceof NotAKhovanskiiBasis || error instanceof NotAValuation)
      throw new InputError(`this is not a Khovanskii basis: ${error.message}`);
    throw error;
  }
}
