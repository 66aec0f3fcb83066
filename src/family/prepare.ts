import type { Complex } from 'complex.js';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError } from '../errors.ts';
import { memberAt } from '../problem/chains.ts';
import type { Family } from '../problem/family.ts';
import type { Equation } from '../problem/system.ts';
import type { ProblemSource } from '../read/definition.ts';
import { DOUBLE_DIGITS, type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { solveSystem } from '../solve/solve-system.ts';
import { unprovedCount } from '../solve/warnings.ts';
import { counted } from '../wording.ts';
import { directlyOrByLoops } from './choose-loops.ts';
import { FamilyModel } from './family-model.ts';
import { monodromy, PATIENCE } from './monodromy.ts';
import type { ProblemInput } from './prepared.ts';
import { type PreparedFamily, stamped } from './prepared.ts';

export type PrepareOptions = Omit<
  SolveOptions,
  'parameters' | 'certify' | 'torus' | 'real' | 'digits' | 'tolerance'
>;

/** Those that say something of every member. */
const LASTING_WARNINGS = [
  'unproved-count',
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
export async function prepare(problem: ProblemSource, options: PrepareOptions = {}): Promise<PreparedFamily> {
  return preparedFrom(problem, settingsOf(options));
}

export async function preparedFrom(
  input: ProblemInput,
  settings: Settings,
  model = new FamilyModel(input, settings),
): Promise<PreparedFamily> {
  if (model.prepared && settings.start)
    throw new InputError(`${settings.name} is already prepared, so it takes no start`);
  if (model.prepared) return model.prepared;
  const family = followable(model);
  if (!family && settings.start)
    throw new InputError(`the solutions of ${settings.name} cannot be followed from a start`);
  if (!family) return rowByRow(model);
  if (settings.method !== 'monodromy')
    return directlyOrByLoops(
      model.generalSystem(),
      settings,
      () => preparedDirectly(model, family, settings),
      (mostRoots) => preparedByLoops(model, settings, mostRoots),
    );
  const prepared = await preparedByLoops(model, settings);
  if (prepared) return prepared;
  throw new InputError(
    'monodromy found no regular solution of any member to begin with; give one with --start, or try another --method',
  );
}

/** Undefined if the family has no solution to begin with. Throws `Outgrown` past `mostRoots`. */
export async function preparedByLoops(
  model: FamilyModel,
  settings: Settings,
  mostRoots?: number,
): Promise<PreparedFamily | undefined> {
  const family = followable(model);
  const found = family && (await monodromy(model, family, settings, mostRoots));
  if (!family || !found) return undefined;
  const { values, points, evidence, missing, others } = found;
  const { rootCount, start } = settings;
  if (rootCount > 0 && points.length > rootCount)
    throw new InputError(
      `the root count is given as ${rootCount}, but there are at least ${points.length} solutions; --start keeps to one component`,
    );
  const cause = `Monodromy stopped at ${counted(points.length, 'solution')}, after ${PATIENCE} loops that found no more.`;
  const doubts = evidence === 'none' && missing === 0 ? [unprovedCount(cause)] : [];
  return written(model, values, points, {
    method: 'monodromy',
    evidence,
    ...((start || others > 0) && { isComponent: true }),
    follows: 'solutions',
    failed: missing,
    warnings: [...spareEquations(family), ...doubts, ...(others > 0 ? [oneComponent(others)] : [])],
  });
}

async function preparedDirectly(
  model: FamilyModel,
  family: Family,
  settings: Settings,
): Promise<PreparedFamily> {
  const [general, spare] = [model.generalValues(), spareEquations(family)];
  const plain = {
    ...settings,
    certify: false,
    torus: false,
    real: false,
    tolerance: 0,
    digits: DOUBLE_DIGITS,
  };
  const found = await solveSystem({ ...model.generalSystem(), rounding: undefined }, plain);
  const atGeneral = memberAt<Equation>(family.unknownCount, general);
  const member = (equations: readonly Equation[]): Equation[] =>
    equations.map(atGeneral).filter(({ polynomial }) => !polynomial.isZero());
  const isEmpty = found.solutions.length === 0 && spare.length > 0;
  const { solutions, method, evidence, paths, warnings } = isEmpty
    ? await solveSystem(
        {
          variables: model.general.variables.map(({ text }) => text),
          projective: false,
          variety: [],
          poles: [],
          drawn: [],
          approximation: model.generalSystem().approximation,
          mixedFrom: member(family.equations),
          equations: member(model.square(family)),
        },
        plain,
      )
    : found;
  const points = Array.from(solutions, ({ point }) => point);
  if ([...solutions].some(({ singular }) => singular) || !model.memberAt(family, general).rootsAt(points))
    return rowByRow(model);
  const lasting = [
    ...found.warnings.filter(({ code }) => LASTING_WARNINGS.includes(code)),
    ...(isEmpty ? warnings.filter(({ code }) => code === 'out-of-range') : spare),
  ];
  return written(model, general, points, {
    method,
    evidence,
    follows: isEmpty ? 'square' : 'solutions',
    failed: paths.failed,
    warnings: lasting,
  });
}

function oneComponent(others: number): Warning {
  const message = `The root count is that of one component of the family. Left out: at least ${counted(others, 'solution')} on others.`;
  return { code: 'one-component', message };
}

function followable(model: FamilyModel): Family | undefined {
  const family = model.family();
  // A fault of the problem itself shows there.
  if (family) model.generalSystem();
  return family && family.equations.length >= family.unknownCount ? family : undefined;
}

function spareEquations({ equations, unknownCount }: Family): Warning[] {
  return equations.length > unknownCount ? [SPARE_EQUATIONS] : [];
}

function rowByRow(model: FamilyModel): PreparedFamily {
  const facts = {
    method: 'auto',
    evidence: 'all-paths',
    follows: 'nothing',
    failed: 0,
    warnings: [],
  } as const;
  return written(model, model.generalValues(), [], facts);
}

function written(
  model: FamilyModel,
  values: readonly Gaussian[],
  points: readonly (readonly Complex[])[],
  facts: Pick<PreparedFamily, 'method' | 'evidence' | 'isComponent' | 'follows' | 'failed' | 'warnings'>,
): PreparedFamily {
  const pairs = points.map((point) => point.map(({ re, im }) => [re, im] as const));
  return stamped({ ...model.origin, parameters: model.named(values), ...facts, points: pairs });
}
