type Attributes = Readonly<Record<string, string | number>>;

export const COLOURS = {
  ink: '#1f2933',
  faint: '#9aa5b1',
  accent: '#2f6fde',
  second: '#d9730d',
  paper: '#ffffff',
} as const;

/** Children are markup. Text goes through `escaped` first. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return children.length === 0
    ? `<${name}${written.join('')}/>`
    : `<${name}${written.join('')}>${children.join('')}</${name}>`;
}

export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  return tag('text', { x, y, fill: COLOURS.ink, ...attributes }, escaped(text));
}

export function pointList(points: readonly (readonly number[])[]): string {
  return points.map((point) => point.map(rounded).join()).join(' ');
}

export function picture(width: number, height: number, title: string, parts: readonly string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    role: 'img',
    'font-family': 'system-ui, sans-serif',
    'font-size': 13,
  };
  const background = tag('rect', { width, height, fill: COLOURS.paper });
  return `${tag('svg', attributes, tag('title', {}, escaped(title)), background, parts.join('\n'))}\n`;
}

function escaped(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

export type Interval = readonly [low: number, high: number];

const MARGINS = { left: 64, right: 20, top: 18, bottom: 42 };

/** A frame with ticks and names, and the map from data into it. */
export function axes(
  width: number,
  height: number,
  across: Interval,
  up: Interval,
  acrossName: string,
  upName: string,
): { markup: string; place(point: readonly number[]): number[] } {
  const [xs, ys] = [across, up].map(([low, high]): Interval => {
    const slack = 0.04 * (high - low) || 0.1 * Math.abs(low) || 1;
    return [low - slack, high + slack];
  });
  const [left, right, top, bottom] = [
    MARGINS.left,
    width - MARGINS.right,
    MARGINS.top,
    height - MARGINS.bottom,
  ];
  const place = ([x, y]: readonly number[]): number[] => [
    left + ((x - xs[0]) / (xs[1] - xs[0])) * (right - left),
    bottom - ((y - ys[0]) / (ys[1] - ys[0])) * (bottom - top),
  ];
  const rule = (x1: number, y1: number, x2: number, y2: number): string =>
    tag('line', { x1, y1, x2, y2, stroke: COLOURS.faint, 'stroke-opacity': 0.3 });
  const parts = [
    ...ticks(xs).flatMap((tick) => {
      const [x] = place([tick, 0]);
      return [
        rule(x, top, x, bottom),
        label(String(tick), x, bottom + 16, { 'text-anchor': 'middle', 'font-size': 11 }),
      ];
    }),
    ...ticks(ys).flatMap((tick) => {
      const [, y] = place([0, tick]);
      return [
        rule(left, y, right, y),
        label(String(tick), left - 6, y + 4, { 'text-anchor': 'end', 'font-size': 11 }),
      ];
    }),
    tag('rect', {
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
      fill: 'none',
      stroke: COLOURS.faint,
    }),
    label(acrossName, (left + right) / 2, height - 8, { 'text-anchor': 'middle' }),
    label(upName, -(top + bottom) / 2, 14, { 'text-anchor': 'middle', transform: 'rotate(-90)' }),
  ];
  return { markup: parts.join(''), place };
}

/** About five round numbers. */
function ticks([low, high]: Interval): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (power * factor) <= 7) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.min(8, Math.floor(high / step) - first + 1) || 0 }, (_, k) =>
    Number(((first + k) * step).toPrecision(12)),
  );
}
