import type { Outline, SolveOptions } from 'khovanskii';

export const VIEWS = ['solutions', 'paths', 'geometry', 'components', 'sweep', 'map', 'race'] as const;
export type View = (typeof VIEWS)[number];

export interface Slider {
  readonly name: string;
  /** As a problem file would write it, so it may be a fraction or complex. */
  readonly value: string;
  readonly min: number;
  readonly max: number;
}

export type Choices = Required<
  Pick<SolveOptions, 'method' | 'embedding' | 'seed' | 'certify' | 'torus' | 'baseLocus'>
>;

/** A problem with its settings: what a link holds. The device is not among them, since it is the visitor's own. */
export interface Sheet {
  readonly name: string;
  readonly text: string;
  readonly sliders: readonly Slider[];
  readonly choices: Choices;
  readonly view: View;
}

export const USUAL_CHOICES: Choices = {
  method: 'auto',
  embedding: 'auto',
  seed: 1,
  certify: true,
  torus: false,
  baseLocus: false,
};

export function sheetOf(name: string, text: string): Sheet {
  return { name, text, sliders: [], choices: USUAL_CHOICES, view: 'solutions' };
}

/** For a parameter that has had no slider before. */
export function sliderFor(name: string, { defaults = {} }: Pick<Outline, 'defaults'> = {}): Slider {
  const given = Object.hasOwn(defaults, name) ? defaults[name] : undefined;
  if (!given) return { name, value: '1', min: -2, max: 2 };
  const reach = 2 * Math.hypot(given.re, given.im) || 1;
  const value = given.im === 0 ? String(given.re) : `${given.re} + ${given.im}*i`;
  return { name, value, min: given.re > 0 ? 0 : -reach, max: reach };
}

/** The value as a real number, or NaN if it is anything but a decimal or a fraction. */
export function positionOf({ value }: Pick<Slider, 'value'>): number {
  const [above, below = '1', ...rest] = value.replaceAll('−', '-').split('/');
  return rest.length > 0 || above.trim() === '' ? Number.NaN : Number(above) / Number(below);
}

export function isRange({ min, max }: Slider): boolean {
  return min < max && Number.isFinite(max - min);
}

/** The range grows to hold a value that lies outside it. */
export function withValue(slider: Slider, value: string): Slider {
  const position = positionOf({ value });
  const grown = {
    ...slider,
    value,
    min: Math.min(slider.min, position),
    max: Math.max(slider.max, position),
  };
  return isRange(grown) ? grown : { ...slider, value };
}

/** A round step that cuts the range into a few hundred. */
export function stepOf({ min, max }: Slider): number {
  return Number(`1e${Math.floor(Math.log10((max - min) / 100))}`);
}

/** At the step of its range that is nearest to this position. */
export function movedNear(slider: Slider, position: number): Slider {
  const [value, step] = [Math.max(slider.min, Math.min(slider.max, position)), stepOf(slider)];
  return withValue(slider, String(Number((step * Math.round(value / step)).toPrecision(12))));
}
