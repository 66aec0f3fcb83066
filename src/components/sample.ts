import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { arcsTo, type Slice, Translations, valueOn } from '../homotopy/slices.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import { looksReal } from '../solve/noise.ts';
import type { SolveOptions } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { runFor } from '../solve/solve-system.ts';
import type { Root } from '../tracker/ends.ts';
import { newPoint, type Point } from '../tracker/points.ts';
import { counted } from '../wording.ts';
import type { Decomposition } from './decomposition.ts';
import { OpenedDecomposition } from './opened.ts';
import { only } from './options.ts';
import type { WitnessSet } from './witness-set.ts';

const SHARED = ['device', 'adapter', 'kernel', 'seed', 'limits', 'name', 'signal', 'onProgress'] as const;

export interface SampleOptions extends Pick<SolveOptions, (typeof SHARED)[number]> {
  /** Its number, from 1. The default is every curve and surface. */
  readonly component?: number;
  /** For each component. The default is 10. An isolated point is given once. */
  readonly count?: number;
  /** Draw real points. They are sought where a component has as many real dimensions as complex ones, and may be missed. */
  readonly real?: boolean;
}

export interface Sample {
  readonly variables: readonly string[];
  readonly points: readonly { readonly component: number; readonly point: readonly Complex[] }[];
  readonly warnings: readonly Warning[];
}

const MOST_POINTS = 1_000_000;
/** Rounds that may bring nothing. Real points come from at least the second so many directions of the slices. */
const [PATIENCE, DIRECTIONS] = [6, 8];
/** Later points would lead ever farther out along a branch that is unbounded. */
const MOST_CENTRES = 100;
/** Sets of real slices in a round. */
const FEWEST_TRIES = 32;

/** Draws random points of components. Rejects with an `InputError` if the decomposition is damaged. */
export async function sample(
  decomposition: Decomposition | string,
  options: SampleOptions = {},
): Promise<Sample> {
  const { component, count = 10, real = false, ...shared } = options;
  const opened = new OpenedDecomposition(decomposition, only(shared, SHARED, 'sample'));
  const { file, frame, settings } = opened;
  if (!Number.isInteger(count) || count < 1 || count > MOST_POINTS)
    throw new InputError(`the count must be a whole number from 1 to ${MOST_POINTS}`);
  if (component !== undefined && !(Number.isInteger(component) && file.components[component - 1]))
    throw new InputError(
      `there is no component ${component}; ${settings.name} has ${counted(file.components.length, 'component')}`,
    );
  const chosen = component
    ? [component - 1]
    : range(file.components.length).filter((index) => file.components[index].dimension > 0);
  if (chosen.length === 0) throw new InputError(`${settings.name} has no curve or surface to sample`);
  const run = runFor(settings);
  const [points, warnings]: [Sample['points'][number][], Warning[]] = [[], []];
  for (const index of chosen) {
    const {
      dimension,
      points: [own],
    } = file.components[index];
    if (dimension === 0) {
      opened.pointsOf(index);
      if (!real || own.every(([, im]) => im === 0))
        points.push({ component: index + 1, point: own.map(([re, im]) => Complex(re, im)) });
      continue;
    }
    const set = await opened.witnessSetOf(index);
    const random = new Random(settings.seed, `sample ${index}`);
    const roots = set ? await drawn(count, (real ? realDraws : complexDraws)(set, count, random, run)) : [];
    for (const root of roots) points.push({ component: index + 1, point: frame.shownAt(root) });
    if (roots.length < count) warnings.push(shortfall(index + 1, roots.length, real && set !== undefined));
  }
  return { variables: file.variables, points, warnings: [...run.warnings, ...warnings] };
}

/** A round that is told the points so far. */
type Draw = (found: readonly Root[]) => Promise<Root[]>;

async function drawn(count: number, draw: Draw): Promise<Root[]> {
  let found: Root[] = [];
  for (let stale = 0; found.length < count && stale < PATIENCE; ) {
    const more = await draw(found);
    stale = more.length > 0 ? 0 : stale + 1;
    found = found.concat(more);
  }
  return found.slice(0, count);
}

/** Each point has slices of its own. */
function complexDraws({ stratum, roots }: WitnessSet, count: number, random: Random, run: HomotopyRun): Draw {
  return async (found) => {
    const offsets = range(count - found.length).map(() =>
      stratum.slices.map(() => random.unit().mul(2 * Math.sqrt(random.uniform()))),
    );
    return (await run.explore(stratum.translated(roots, offsets, 1))).filter((root) => root !== undefined);
  };
}

/** The slices turn to a real direction, and then move to real places about the points so far. */
function realDraws({ stratum, roots }: WitnessSet, count: number, random: Random, run: HomotopyRun): Draw {
  const n = stratum.frame.scales.length;
  const realPart = (point: Point): Point =>
    point.slice(0, 2 * n).map((part, at) => (at % 2 === 0 ? part : 0));
  const isReal = (root: Root): boolean =>
    looksReal({ ...root, accuracy: root.accuracy.subarray(0, n) }) === true;
  const guesses = [newPoint(2 * n), ...roots.map(({ point }) => realPart(point))];
  const turned = (): Slice => [
    ...range(n).map(() => Gaussian.fromComplex({ re: Math.fround(random.unit().re), im: 0 })),
    random.exactUnit(),
  ];
  return async (found) => {
    const slices = stratum.slices.map(turned);
    const arcs = arcsTo(slices, stratum);
    const legs = roots.map(({ point }) => ({ point, bulge: arcs.chord }));
    const starts = (await run.explore(arcs.plan(1, legs))).flatMap((root) => (root ? [root.point] : []));
    if (starts.length === 0) return [];
    const centres =
      found.length > 1 ? found.slice(0, MOST_CENTRES).map(({ point }) => realPart(point)) : guesses;
    const levels = slices.map((slice) => centres.map((centre) => valueOn(slice, centre)));
    const spreads = levels.map((values) => spreadOf(values.map(({ re }) => re)));
    const offsets = range(Math.max(FEWEST_TRIES, Math.ceil(count / DIRECTIONS / 2))).map(() => {
      const centre = random.integer(0, centres.length - 1);
      // Cauchy's distribution now and then reaches a far branch.
      return levels.map((values, k) =>
        values[centre].add(spreads[k] * Math.tan(Math.PI * (random.uniform() - 0.5))),
      );
    });
    const { equations, scales } = stratum;
    const ends = await run.explore(new Translations({ equations, scales, slices }).plan(starts, offsets));
    return ends.filter((root): root is Root => root !== undefined && isReal(root));
  };
}

/** Half the distance between the quartiles, or 1 if there is none. */
function spreadOf(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * (sorted.length - 1))]) / 2 || 1;
}

function shortfall(component: number, count: number, isReal: boolean): Warning {
  return isReal
    ? {
        code: 'few-real-points',
        message: `Only ${counted(count, 'real point')} of component ${component} could be found. That is no proof that there are no more.`,
      }
    : {
        code: 'paths-failed',
        message: `Only ${counted(count, 'point')} of component ${component} could be drawn, since its paths cannot be followed.`,
      };
}
