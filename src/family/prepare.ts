import type { Complex } from 'complex.js';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { specialised } from '../../host/polynomial/maps.ts';
import { InputError } from '../errors.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import type { Family } from '../problem/family.ts';
import { type System, systemOf } from '../problem/system.ts';
import type { ProblemDefinition } from '../read/definition.ts';
import { DOUBLE_DIGITS, type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { runFor, solveSystem } from '../solve/solve-system.ts';
import type { Root } from '../tracker/ends.ts';
import { counted } from '../wording.ts';
import { FamilyModel } from './family-model.ts';
import type { GenericMember } from './generic-member.ts';
import { monodromy, PATIENCE } from './monodromy.ts';
import type { ProblemInput } from './prepared.ts';
import { type PreparedFamily, stamped } from './prepared.ts';

export type PrepareOptions = Omit<SolveOptions, 'parameters' | 'certify' | 'torus' | 'real' | 'digits'>;

/** Those that say something of every member. */
const LASTING_WARNINGS = [
  'positive-dimensional',
  'perhaps-positive-dimensional',
  'base-locus',
  'out-of-range',
];
const SPARE_EQUATIONS: Warning = {
  code: 'overdetermined-family',
  message:
    'The family has spare equations, so a special row may have solutions besides those that are followed from a general one.',
};

/** Solves a general complex member of a family once, by the cheapest method. `batch` and `solve` accept the result. */
export async function prepare(
  problem: string | ProblemDefinition,
  options: PrepareOptions = {},
): Promise<PreparedFamily> {
  return preparedFrom(problem, settingsOf(options));
}

export async function preparedFrom(
  input: ProblemInput,
  settings: Settings,
  model = new FamilyModel(input, settings),
): Promise<PreparedFamily> {
  if (model.prepared) return model.prepared;
  const { baseLocus } = settings;
  const general = model.generalValues();
  const family = model.family();
  const written = (
    values: readonly Gaussian[],
    points: readonly (readonly Complex[])[],
    rest: Pick<PreparedFamily, 'method' | 'follows' | 'failed' | 'warnings'>,
  ): PreparedFamily => {
    const pairs = points.map((point) => point.map(({ re, im }) => [re, im] as const));
    return stamped({
      ...model.origin,
      parameters: model.named(values),
      ...rest,
      points: pairs,
    });
  };
  const rowByRow = (): PreparedFamily =>
    written(general, [], { method: 'auto', follows: 'nothing', failed: 0, warnings: [] });
  if (!family) return rowByRow();
  const system = model.generalSystem();
  if (family.equations.length < family.unknownCount) return rowByRow();
  const square = model.square(family);
  const spare = family.equations.length > family.unknownCount ? [SPARE_EQUATIONS] : [];

  if (settings.method === 'monodromy') {
    const excluded = exclusionsOf(family, system, baseLocus);
    const isWanted = (generic: GenericMember, root: Root): boolean =>
      excluded.every((set) => generic.test(set).vanishing(root).includes(false));
    const { generic, roots } = await monodromy(family, square, isWanted, settings, runFor(settings));
    if (roots.length > settings.rootCount && settings.rootCount > 0) {
      throw new InputError(
        `the root count is given as ${settings.rootCount}, but there are at least ${roots.length} solutions`,
      );
    }
    const message = `Monodromy stopped at ${counted(roots.length, 'solution')}, after ${PATIENCE} loops that found no more. That count is unproved.`;
    const warnings = [...spare, ...(settings.rootCount > 0 ? [] : [{ code: 'unproved-count', message }])];
    const failed = Math.max(0, settings.rootCount - roots.length);
    return written(
      generic.parameters,
      roots.map((root) => generic.coordinatesOf(root)),
      { method: 'monodromy', follows: 'solutions', failed, warnings },
    );
  }

  const plain = { ...settings, certify: false, torus: false, real: false, digits: DOUBLE_DIGITS };
  const found = await solveSystem({ ...system, rounding: undefined }, plain);
  const isEmpty = found.solutions.length === 0 && spare.length > 0;
  const { solutions, method, paths, warnings } = isEmpty
    ? await solveSystem(systemOf(square.map(({ polynomial }) => specialised(polynomial, general))), plain)
    : found;
  const points = Array.from(solutions, ({ point }) => point);
  if ([...solutions].some(({ singular }) => singular) || !model.memberAt(family, general).rootsAt(points))
    return rowByRow();
  const lasting = [
    ...found.warnings.filter(({ code }) => LASTING_WARNINGS.includes(code)),
    ...(isEmpty ? warnings.filter(({ code }) => code === 'out-of-range') : spare),
  ];
  return written(general, points, {
    method,
    follows: isEmpty ? 'square' : 'solutions',
    failed: paths.failed,
    warnings: lasting,
  });
}

/** At a solution each of these sets has a polynomial that does not vanish. `general` is any general member. */
export function exclusionsOf(
  { poles, spaces }: Family,
  general: System,
  baseLocus: boolean,
): (readonly TypedPolynomial[])[] {
  const names = new Set(
    general.equations.flatMap(({ space }) => (space?.mayHaveBaseLocus && !baseLocus ? [space.name] : [])),
  );
  return [...poles.map((pole) => [pole]), ...[...names].map((name) => spaces.get(name) ?? [])];
}
