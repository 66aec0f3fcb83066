import { expand, outline, type Progress, type SolveOptions, solve, type Term } from 'khovanskii';
import type { Context } from './context.ts';
import { type PackedLeg, packLeg } from './packed-leg.ts';
import { type PackedResult, packResult } from './packed-result.ts';
import { optionsOf, type Question } from './question.ts';
import { throttled } from './throttled.ts';

const RECORDED_PATHS = 2_000;
/** Past this, tracing the curves would hold up the page. */
const MOST_CURVE_TERMS = 1_500;

/** A real polynomial in two unknowns. */
export type Curve = readonly (readonly [coefficient: number, across: number, up: number])[];

export interface Answer {
  readonly result: PackedResult;
  readonly legs: readonly PackedLeg[];
  /** One for each equation, or none if they are not all real curves in a plane. */
  readonly curves: readonly Curve[];
  readonly seconds: number;
}

export async function answer(question: Question, { signal, report }: Context<Progress>): Promise<Answer> {
  const began = performance.now();
  const options = optionsOf(question);
  const reportAtTimes = throttled(report);
  const { recording = [], ...result } = await solve(question.text, {
    ...options,
    record: RECORDED_PATHS,
    signal,
    onProgress: (progress) => (progress.done === progress.total ? report : reportAtTimes)(progress),
  });
  const seconds = (performance.now() - began) / 1000;
  return {
    result: packResult(result),
    legs: recording.map(packLeg).filter((leg) => leg.ends.length > 0),
    curves: curvesOf(question.text, options),
    seconds,
  };
}

function curvesOf(text: string, { parameters, seed }: SolveOptions): Curve[] {
  const { variables, projective } = outline(text);
  if (variables.length !== 2 || projective) return [];
  const equations = expand(text, { parameters, seed });
  const terms = equations.flat();
  const isReal = ({ coefficient }: Term): boolean => coefficient.im === 0 && Number.isFinite(coefficient.re);
  // With angles or roots the terms are in other unknowns.
  if (terms.length > MOST_CURVE_TERMS || terms[0]?.exponents.length !== 2 || !terms.every(isReal)) return [];
  return equations.map((equation) =>
    equation.map(({ coefficient, exponents: [across, up] }) => [coefficient.re, across, up]),
  );
}
