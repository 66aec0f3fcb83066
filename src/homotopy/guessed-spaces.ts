// Any spaces that hold the equations will do, since the basis is proved afterwards. So these may be guesses.
import type { Budget } from '../../host/budget.ts';
import { type Expression, expander, formalDegrees, product } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial, TERM_WORK } from '../../host/polynomial/polynomial.ts';
import { coordinatesIn, echelonBasis, reducedEchelonBasis } from '../../host/polynomial/span.ts';
import { Random } from '../../host/random.ts';
import { distinct, groupBy, keyOf, total } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import type { Equation, System } from '../problem/system.ts';
import { plain, type TypedPolynomial } from '../problem/typed.ts';

import type { Group } from './spaces.ts';

export interface Guess {
  readonly groups: readonly Group[];
  /** Something other than chance speaks for it. */
  readonly isLikely: boolean;
}

/** Spaces for plain equations, each guess once. Guesses with nothing but monomials are left out. */
export function* guessedGroups(
  equations: readonly Equation[],
  varied: System['varied'],
  budget: Budget,
): Generator<Guess> {
  const seen = new Set<string>();
  const sources = [
    () => ({ spans: typedSummands(equations, false, budget), isLikely: true }),
    () => ({ spans: typedSummands(equations, true, budget), isLikely: true }),
    () => varied && { spans: spansOverParameters(equations, varied, budget), isLikely: true },
    () => proportionalMonomials(equations, 1, budget),
    () => {
      const found = proportionalMonomials(equations, 0, budget);
      return found.isLikely ? found : undefined;
    },
  ];
  for (const source of sources) {
    const found = source();
    if (!found?.spans.flat().some(({ polynomial }) => polynomial.size > 1)) continue;
    const groups = merged(equations, found.spans);
    const key = groups
      .map(({ elements }) => elements.map(({ polynomial }) => polynomial.keyUpToFactor()).sort())
      .join(';');
    if (!seen.has(key)) yield { groups, isLikely: found.isLikely };
    seen.add(key);
  }
}

/** `opening` says whether a number times a sum is opened too. A sign always is. */
function typedSummands(
  equations: readonly Equation[],
  opening: boolean,
  budget: Budget,
): TypedPolynomial[][] {
  const degreeOf = formalDegrees();
  const expand = expander(equations[0].polynomial.variableCount, budget);
  const isSign = (factor: Expression): boolean =>
    factor.kind === 'constant' && factor.value.equals(Gaussian.MINUS_ONE);
  const summandsOf = (expression: Expression): Expression[] => {
    budget.spend(TERM_WORK);
    if (expression.kind === 'sum') return expression.operands.flatMap(summandsOf);
    if (expression.kind !== 'product') return [expression];
    const factors = expression.operands.filter((factor) => degreeOf(factor) > 0);
    const opens =
      opening ||
      factors[0]?.kind !== 'sum' ||
      expression.operands.every((factor) => factor === factors[0] || isSign(factor));
    return factors.length === 1 && opens ? summandsOf(factors[0]) : [product(factors)];
  };
  return equations.map((equation) =>
    summandsOf(equation.expression)
      .map((expression) => ({ expression, polynomial: expand(expression) }))
      .filter(({ polynomial }) => !polynomial.isZero()),
  );
}

function spansOverParameters(
  equations: readonly Equation[],
  varied: NonNullable<System['varied']>,
  budget: Budget,
): TypedPolynomial[][] {
  const random = new Random(0, 'parameters');
  const spans = equations.map(({ polynomial }) => [polynomial]);
  try {
    for (let grew = true; grew; ) {
      grew = false;
      budget.spend(5 * TERM_WORK * total(spans.flat().map((element) => element.size * element.words())));
      for (const [index, other] of varied(random).entries()) {
        if (coordinatesIn(other, spans[index], grevlex)) continue;
        spans[index] = echelonBasis([...spans[index], other], grevlex, budget);
        grew = true;
      }
    }
  } catch (error) {
    // Other values may divide by zero, or stand in an exponent.
    if (!(error instanceof InputError)) throw error;
  }
  return spans.map((span) => reducedEchelonBasis(span, grevlex).map(plain));
}

/**
 * Monomials whose coefficients are in one ratio in all the equations make one element, unless their degree is at most
 * `apart`. An intrinsic homotopy needs 1 and the unknowns by themselves, and monodromy only 1.
 */
function proportionalMonomials(
  equations: readonly Equation[],
  apart: number,
  budget: Budget,
): { spans: TypedPolynomial[][]; isLikely: boolean } {
  const monomials = distinct(equations.flatMap(({ polynomial }) => polynomial.support()));
  budget.spend(monomials.length * equations.length * TERM_WORK);
  const columns = monomials.map((exponents) => {
    const column = equations.map(({ polynomial }) => polynomial.coefficient(exponents));
    const coefficient = column.find((entry) => !entry.isZero()) as Gaussian;
    const key =
      total(exponents) <= apart ? keyOf(exponents) : column.map((entry) => entry.div(coefficient)).join();
    return {
      term: { exponents, coefficient },
      key,
      users: column.flatMap((entry, row) => (entry.isZero() ? [] : [row])),
    };
  });
  const classes = groupBy(columns, ({ key }) => key).map((members) => ({
    element: plain(
      Polynomial.of(
        monomials[0].length,
        members.map(({ term }) => term),
      ).monic(grevlex),
    ),
    users: members[0].users,
  }));
  return {
    spans: equations.map((_, row) =>
      classes.filter(({ users }) => users.includes(row)).map(({ element }) => element),
    ),
    isLikely: classes.every(({ element, users }) => element.polynomial.size === 1 || users.length > 1),
  };
}

/** Equations go together if they share an element that is not a monomial, or have the same elements. */
function merged(equations: readonly Equation[], spans: readonly (readonly TypedPolynomial[])[]): Group[] {
  let groups: { equations: Equation[]; elements: Map<string, TypedPolynomial> }[] = [];
  for (const [index, span] of spans.entries()) {
    const elements = new Map(span.map((element) => [element.polynomial.keyUpToFactor(), element]));
    const belongs = (group: (typeof groups)[number]): boolean =>
      [...elements].some(([name, { polynomial }]) => polynomial.size > 1 && group.elements.has(name)) ||
      (group.elements.size === elements.size &&
        [...elements.keys()].every((name) => group.elements.has(name)));
    const kin = groups.filter(belongs);
    const joined = {
      equations: [...kin.flatMap((group) => group.equations), equations[index]],
      elements: new Map([...kin.flatMap((group) => [...group.elements]), ...elements]),
    };
    groups = [...groups.filter((group) => !kin.includes(group)), joined];
  }
  return groups.map((group) => ({ equations: group.equations, elements: [...group.elements.values()] }));
}
