import { useMemo } from 'preact/hooks';
import { theme } from '../state/theme.ts';

const COLOURS = [
  'paper',
  'ground',
  'ink',
  'muted',
  'line',
  'grid',
  'accent',
  'warm',
  'good',
  'bad',
  'violet',
] as const;

export type Colour = (typeof COLOURS)[number];
/** Of real solutions, in every view, and of nothing else in a plot. */
export const REAL = 'warm' satisfies Colour;

export type Palette = Readonly<Record<Colour | 'font', string>>;

/** The style sheet's colours, for canvases. */
export function usePalette(): Palette {
  return useMemo(() => {
    const style = getComputedStyle(document.body);
    const colours = COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]);
    return { ...Object.fromEntries(colours), font: style.fontFamily };
  }, [theme.value]);
}
