import type { Device } from 'khovanskii';

const MINUS = '−';

/** "1,024". */
export function grouped(count: number): string {
  return count.toLocaleString('en');
}

/** "1 path", "2 paths". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** With at most so many digits. */
export function short(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return '∞';
  const rounded = Number(value.toPrecision(digits));
  const isPlain =
    rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 10 ** Math.max(6, digits));
  return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', MINUS);
}

export function complex(re: number, im: number, digits?: number): string {
  return joined(short(re, digits), short(im, digits));
}

/** A complex number from the text of its parts. */
export function joined(...parts: [re: string, im: string]): string {
  const [re, im] = parts.map((part) => part.replaceAll('-', MINUS));
  if (im === '0') return re;
  if (re === '0') return `${im}i`;
  return im.startsWith(MINUS) ? `${re} ${MINUS} ${im.slice(1)}i` : `${re} + ${im}i`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${short(1000 * seconds, 2)}\u00a0ms` : `${short(seconds, 3)}\u00a0s`;
}

/** "stage 1 of 2, t = 0.50". A path can move far near its ends, so no other t reads 0.00 or 1.00. */
export function moment(t: number, stageCount: number): string {
  const stage = Math.min(stageCount - 1, Math.floor(t));
  const within = t - stage;
  const shown = Number.isInteger(within) ? within : Math.min(0.99, Math.max(0.01, within));
  return `${stageCount > 1 ? `stage ${stage + 1} of ${stageCount}, ` : ''}t = ${shown.toFixed(2)}`;
}

export function deviceName({ kind, name, software }: Device): string {
  return kind === 'cpu' ? 'CPU' : `WebGPU on ${name}${software ? ' (software)' : ''}`;
}

export function tuple(entries: readonly (number | string)[]): string {
  return `(${entries.join(', ').replaceAll('-', MINUS)})`;
}

/** The library's messages name the command's flags, most of which are options here. */
export function forThePage(message: string): string {
  return message
    .replace('--base-locus', 'the option “Base locus”')
    .replace(/([;:]|, use) decompose\b/, '$1 the view “Components”')
    .replace('--seed', 'seed')
    .replace('--real', '“Real only”')
    .replace(/--method ([\w-]+)/, 'the $1 method')
    .replace('--method', 'method')
    .replace('; raise it with --max-', '; the command can raise it with --max-');
}
