import { batch, outline } from 'khovanskii';
import type { Context } from './context.ts';
import { optionsOf, type Question } from './question.ts';
import { throttled } from './throttled.ts';

export interface SweepRequest {
  readonly question: Question;
  readonly parameter: string;
  readonly min: number;
  readonly max: number;
  readonly samples: number;
}

/** The real solutions of the samples that have been solved so far. */
export interface Diagram {
  readonly variables: readonly string[];
  /** For each sample, the value of the parameter and the number of real solutions. */
  readonly values: Float64Array;
  readonly counts: Uint32Array;
  /** The coordinates of each real solution of each sample in turn. */
  readonly points: Float64Array;
  /** Samples that were refused, or in which paths failed. */
  readonly doubtful: readonly number[];
  /** What the solver said of any sample. */
  readonly remarks: readonly string[];
  readonly paths: number;
  readonly seconds: number;
}

/** One batch, with a row for each sample. */
export async function sweep(
  { question, parameter, min, max, samples }: SweepRequest,
  { signal, report }: Context<Diagram>,
): Promise<Diagram> {
  const began = performance.now();
  const options = optionsOf(question);
  const fixed = Object.entries(options.parameters ?? {}).filter(([name]) => name !== parameter);
  const values = Float64Array.from({ length: samples }, (_, k) => min + ((max - min) * k) / (samples - 1));
  const { variables } = outline(question.text);
  const [counts, points, doubtful]: number[][] = [[], [], []];
  const remarks = new Map<string, string>();
  let paths = 0;
  const diagram = (): Diagram => ({
    variables,
    values: values.slice(0, counts.length),
    counts: Uint32Array.from(counts),
    points: Float64Array.from(points),
    doubtful,
    remarks: [...remarks.values()],
    paths,
    seconds: (performance.now() - began) / 1000,
  });
  const showProgress = throttled<void>(() => report(diagram()), 150);
  const settings = { ...options, parameters: Object.fromEntries(fixed), real: true, certify: false, signal };
  for await (const row of batch(
    question.text,
    Array.from(values, (value) => ({ [parameter]: value })),
    settings,
  )) {
    if ('error' in row || row.paths.failed > 0) doubtful.push(counts.length);
    if ('error' in row) {
      remarks.set('error', `A sample could not be solved: ${row.error}.`);
      counts.push(0);
      continue;
    }
    for (const { code, message } of row.warnings) if (code !== 'paths-failed') remarks.set(code, message);
    for (const { point } of row.solutions) points.push(...point.map(({ re }) => re));
    counts.push(row.solutions.length);
    paths += row.paths.tracked;
    showProgress();
  }
  return diagram();
}
