import { type Decomposition, decompose, outline, type Progress, sample } from 'khovanskii';
import type { Context } from './context.ts';
import { optionsOf, type Question } from './question.ts';
import { throttled } from './throttled.ts';

/** So many dots look like a line. The curves share them. */
const [DOTS, FEWEST_DOTS, MOST_CURVES] = [4_000, 600, 12];

export interface Components {
  readonly decomposition: Decomposition;
  /** In two or three affine unknowns: for each curve that was drawn, its number and the coordinates of real points. */
  readonly curves?: readonly {
    readonly component: number;
    readonly points: readonly (readonly number[])[];
  }[];
  readonly seconds: number;
}

export async function components(
  question: Question,
  { signal, report }: Context<Progress>,
): Promise<Components> {
  const began = performance.now();
  const { parameters, seed, baseLocus, device } = optionsOf(question);
  const options = { parameters, seed, baseLocus, device, signal, onProgress: throttled(report) };
  const decomposition = await decompose(question.text, options);
  const seconds = (performance.now() - began) / 1000;
  const { variables, projective } = outline(question.text);
  if (projective || variables.length < 2 || variables.length > 3) return { decomposition, seconds };
  const numbers = decomposition.components
    .flatMap(({ dimension }, index) => (dimension === 1 ? index + 1 : []))
    .slice(0, MOST_CURVES);
  const count = Math.max(FEWEST_DOTS, Math.ceil(DOTS / numbers.length));
  const curves = [];
  for (const component of numbers) {
    const { points } = await sample(decomposition, { component, count, real: true, device, signal });
    curves.push({ component, points: points.map(({ point }) => point.map(({ re }) => re)) });
  }
  return { decomposition, curves, seconds };
}
