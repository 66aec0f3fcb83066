import { largest, range, smallest } from '../../../host/vector.ts';
import { InputError } from '../../errors.ts';
import { axes, COLOURS, picture, tag } from './svg.ts';

const [WIDTH, HEIGHT] = [720, 260];
const MOST_ROWS = 4_000;
const MOST_PANELS = 8;

/** Collects the real solutions of a batch in which one parameter varies. A long sweep is thinned out evenly. */
export class Sweep {
  private rows: { values: readonly number[]; points: readonly (readonly number[])[] }[] = [];
  private readonly varying = new Set<number>();
  private seen = 0;
  private stride = 1;

  constructor(
    private readonly parameters: readonly string[],
    private readonly variables: readonly string[],
  ) {}

  add(values: readonly number[], points: readonly (readonly number[])[]): void {
    for (const [k, value] of values.entries())
      if (this.rows.length > 0 && !Object.is(value, this.rows[0].values[k])) this.varying.add(k);
    if (this.seen++ % this.stride === 0) this.rows.push({ values, points });
    if (this.rows.length < MOST_ROWS) return;
    this.rows = this.rows.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  /** One panel for each unknown. */
  plot(): string {
    const [swept, ...others] = this.varying;
    if (
      swept === undefined ||
      others.length > 0 ||
      this.rows.some(({ values }) => !Number.isFinite(values[swept]))
    ) {
      throw new InputError(
        `a plot needs exactly one parameter to vary, through real values, and here ${this.varying.size} vary`,
      );
    }
    const across = this.rows.map(({ values }) => values[swept]);
    const panels = range(Math.min(MOST_PANELS, this.variables.length)).map((axis) => {
      const dots = this.rows.flatMap(({ values, points }) =>
        points.map((point) => [values[swept], point[axis]]),
      );
      const heights = dots.length > 0 ? dots.map(([, height]) => height) : [0];
      const frame = axes(
        WIDTH,
        HEIGHT,
        [smallest(across), largest(across)],
        [smallest(heights), largest(heights)],
        this.parameters[swept],
        this.variables[axis],
      );
      const d = dots.map((dot) => `M${frame.place(dot).map((entry) => entry.toFixed(1))}h0`).join('');
      const marks = tag('path', {
        d,
        stroke: COLOURS.accent,
        'stroke-width': 2.5,
        'stroke-linecap': 'round',
      });
      return tag('g', { transform: `translate(0 ${axis * HEIGHT})` }, frame.markup, marks);
    });
    return picture(WIDTH, HEIGHT * panels.length, `Real solutions over ${this.parameters[swept]}`, panels);
  }
}
