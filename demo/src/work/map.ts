import { batchBlocks, DeviceError, outline, type SolveOptions } from 'khovanskii';
import type { Slider } from '../state/sheet.ts';
import type { Context } from './context.ts';
import { optionsOf, type Question } from './question.ts';
import { throttled } from './throttled.ts';

/** The side of the first, coarsest grid. */
const COARSEST = 8;

/** In place of a count: a cell that nothing is known of yet, and one whose system may lack solutions. */
export const [UNKNOWN, DOUBTFUL] = [-1, -2];

export interface MapRequest {
  readonly question: Question;
  /** Across and up. */
  readonly axes: readonly Omit<Slider, 'value'>[];
  /** A power of two. */
  readonly side: number;
}

/** The numbers of real solutions over a grid. A cell that is not solved yet has that of a solved one nearby. */
export interface CountMap {
  readonly side: number;
  /** Row after row, from the lowest. */
  readonly counts: Int32Array;
  readonly solved: number;
  readonly doubtful: number;
  readonly isOnGpu: boolean;
  readonly remarks: readonly string[];
  readonly seconds: number;
}

/** One batch, whose rows go from a coarse grid to a fine one. The CPU takes over if the GPU cannot be opened. */
export function map(request: MapRequest, context: Context<CountMap>): Promise<CountMap> {
  return mapOn(request.question.device, request, context).catch((error) =>
    error instanceof DeviceError ? mapOn('cpu', request, context) : Promise.reject(error),
  );
}

async function mapOn(
  device: SolveOptions['device'],
  { question, axes, side }: MapRequest,
  { signal, report }: Context<CountMap>,
): Promise<CountMap> {
  const began = performance.now();
  const options = optionsOf(question);
  const names = axes.map(({ name }) => name);
  const { parameters, defaults = {} } = outline(question.text);
  const held = parameters
    .filter((name) => !names.includes(name))
    .map((name) => [name, options.parameters?.[name] ?? defaults[name]]);
  const cells = fromCoarseToFine(side);
  const order = parameters.filter((name) => names.includes(name)).map((name) => names.indexOf(name));
  const rows = Float64Array.from({ length: 2 * cells.length }, (_, at) => {
    const axis = order[at % 2];
    const { min, max } = axes[axis];
    return min + ((max - min) * (cells[at >> 1][axis] + 0.5)) / side;
  });

  const [counts, remarks] = [new Int32Array(side * side).fill(UNKNOWN), new Map<string, string>()];
  let [solved, doubtful] = [0, 0];
  const soFar = (): CountMap => ({
    side,
    counts,
    solved,
    doubtful,
    isOnGpu: device === 'gpu',
    remarks: [...remarks.values()],
    seconds: (performance.now() - began) / 1000,
  });
  const show = throttled<void>(() => report(soFar()), 100);
  const settings = {
    ...options,
    device,
    parameters: Object.fromEntries(held),
    real: true,
    certify: false,
    signal,
  };
  for await (const { rowCount, offsets, failed, errors, warnings } of batchBlocks(
    question.text,
    rows,
    settings,
  )) {
    for (let row = 0; row < rowCount; row++) {
      const [across, up, size] = cells[solved++];
      const count = failed[row] > 0 || errors.has(row) ? DOUBTFUL : offsets[row + 1] - offsets[row];
      doubtful += Number(count === DOUBTFUL);
      for (let line = up; line < up + size; line++)
        counts.fill(count, line * side + across, line * side + across + size);
    }
    for (const error of errors.values()) remarks.set('error', `A system could not be solved: ${error}.`);
    for (const { code, message } of [...warnings.values()].flat())
      if (code !== 'paths-failed') remarks.set(code, message);
    show();
  }
  return soFar();
}

/** Each cell once, with the side of the square that it stands for until finer ones come. */
function fromCoarseToFine(side: number): [across: number, up: number, size: number][] {
  const cells: [number, number, number][] = [];
  for (let size = side / COARSEST; size >= 1; size /= 2) {
    for (let up = 0; up < side; up += size)
      for (let across = 0; across < side; across += size)
        if (size === side / COARSEST || (across | up) & size) cells.push([across, up, size]);
  }
  return cells;
}
