import { type Analysis, analyze, expand, outline } from 'khovanskii';
import type { Context } from './context.ts';
import { optionsOf, type Question } from './question.ts';

/** Past this, the hull of an equation's exponents would hold up the page. */
const MOST_TERMS = 5_000;

export interface Geometry {
  readonly analysis: Analysis;
  /** The exponents in each equation, or none if they are not to be drawn. */
  readonly supports: readonly (readonly (readonly number[])[])[];
}

export async function geometry(question: Question, { signal }: Context<never>): Promise<Geometry> {
  const { parameters, seed } = optionsOf(question);
  const equations = outline(question.text).projective ? [] : expand(question.text, { parameters, seed });
  const isSmall = equations.every((terms) => terms.length <= MOST_TERMS);
  return {
    analysis: await analyze(question.text, { parameters, seed, signal }),
    supports: isSmall ? equations.map((terms) => terms.map(({ exponents }) => exponents)) : [],
  };
}
