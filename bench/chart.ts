import { COLOURS, label, picture, tag } from '../src/write/plot/svg.ts';

export interface Bar {
  readonly problem: string;
  readonly contender: string;
  /** Undefined where there is no time, and `note` says why. */
  readonly seconds?: number;
  readonly note: string;
}

const [LEFT, DECADE, LINE] = [280, 110, 20];

/** Whole-process times, on a logarithmic scale that begins at 0.01 s. */
export function chartOf(title: string, bars: readonly Bar[]): string {
  const parts = bars.flatMap(({ problem, contender, seconds, note }, index) => {
    const y = 50 + index * LINE;
    const width = seconds === undefined ? 0 : Math.max(1, DECADE * Math.log10(seconds / 0.01));
    return [
      label(problem === bars[index - 1]?.problem ? '' : problem, 12, y, { 'font-weight': 600 }),
      label(contender, LEFT - 8, y, { 'text-anchor': 'end' }),
      tag('rect', {
        x: LEFT,
        y: y - 12,
        width,
        height: 15,
        fill: contender.startsWith('khovanskii') ? COLOURS.accent : COLOURS.faint,
      }),
      label(`${seconds === undefined ? '' : `${seconds.toPrecision(3)} s `}${note}`, LEFT + width + 6, y),
    ];
  });
  return picture(LEFT + 5.5 * DECADE, 60 + bars.length * LINE, title, [
    label(title, 12, 22, { 'font-size': 15 }),
    ...parts,
  ]);
}
