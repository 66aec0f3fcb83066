// Measured data with more equations than unknowns. Each good fit is near a root of a square system that is mixed from them.
import type { Vector } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { scaledPoint, unscaledPoint } from '../homotopy/scaling.ts';
import { unknownsOf } from '../problem/problem.ts';
import type { Equation, System } from '../problem/system.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { compileSystem } from '../program/compile.ts';
import { hasZeroCoordinate, isRealPoint, pointOf } from '../tracker/points.ts';
import { counted } from '../wording.ts';
import type { Findings } from './findings.ts';
import { type Fit, Fitter } from './fitter.ts';
import type { Settings } from './options.ts';
import { moved } from './path-counts.ts';
import { type Filters, Presenter } from './presenter.ts';
import { evidenceOf, type Warning } from './result.ts';
import { SolutionList } from './solution-list.ts';
import { warningsFor } from './warnings.ts';

export async function bestFits(
  system: System,
  settings: Settings,
  solve: (square: System, settings: Settings) => Promise<Findings>,
  { scales, square }: { scales: Vector; square: Equation[] },
): Promise<Findings> {
  if (system.projective || system.homogeneousGroups?.length)
    throw new InputError('a tolerance needs affine coordinates; set one of the homogeneous ones to 1');
  const { variables, poles, approximation, shownAs } = system;
  const mixed = {
    variables,
    poles,
    approximation,
    projective: false,
    equations: square,
    mixedFrom: [...system.variety, ...system.equations],
    variety: [],
    drawn: [],
  };
  const found = await solve(mixed, { ...settings, certify: false, real: false, torus: false });
  const { equations, constraintCount } = constraintsLast(system.equations, system.variety);
  const fitter = new Fitter(compileSystem(equations, scales), constraintCount, settings.tolerance);
  const { fits, unsettled } = fitter.fitsFrom(
    Array.from(found.solutions, ({ point }) => scaledPoint(point, scales)),
  );
  const presenter = shownAs && Presenter.of(shownAs);
  const solutions = new SolutionList(
    shownAs ? unknownsOf(shownAs.problem).length : scales.length,
    fits.length,
  );
  const leftOut = listFits(fits, scales, presenter, settings, solutions);
  const paths = moved(found.paths, unsettled, ['finite'], 'failed');
  const warnings = [
    ...found.warnings.filter(({ code }) => code !== 'paths-failed'),
    ...misfitWarning(solutions),
    ...warningsFor({
      hasCurve: false,
      meetsBaseLocus: false,
      nearMisses: 0,
      failed: paths.failed,
      unchecked: 0,
      outOfRange: 0,
      sensitive: 0,
      uncertified: settings.certify ? solutions.length : 0,
      isSquare: false,
    }),
  ];
  return {
    ...found,
    paths,
    complete: false,
    evidence: evidenceOf(false, paths, found.evidence),
    warnings,
    solutions,
    ...(presenter?.hasConditions && { leftOut }),
  };
}

/** What defines an angle or a root is no measurement. */
export function constraintsLast(
  given: readonly Equation[],
  variety: readonly TypedPolynomial[] = [],
): { equations: TypedPolynomial[]; constraintCount: number } {
  const constraints = given.filter(({ defines }) => defines);
  return {
    equations: [...variety, ...given.filter(({ defines }) => !defines), ...constraints],
    constraintCount: constraints.length,
  };
}

/** Adds the wanted ones, in order, and returns how many the conditions left out. A fit at the edge of a condition meets it. */
export function listFits(
  fits: readonly Fit[],
  scales: Vector,
  presenter: Presenter | undefined,
  { real, torus }: Filters,
  into: SolutionList,
): number {
  const before = into.length;
  let leftOut = 0;
  for (const { point, misfit, condition } of fits) {
    const tracked = pointOf(unscaledPoint(point, scales));
    if (presenter?.show(tracked) === false) continue;
    const parts = presenter?.point ?? tracked;
    const isReal = isRealPoint(parts);
    if (presenter?.hasConditions && (!isReal || presenter.meets(misfit) === false)) leftOut++;
    else if ((isReal || !real) && !(torus && hasZeroCoordinate(parts)))
      into.pushParts(parts, isReal, misfit, condition);
  }
  into.sort(before);
  return leftOut;
}

function misfitWarning({ length, residual }: SolutionList): Warning[] {
  if (length === 0) return [];
  const worst = Math.max(...residual.subarray(0, length)).toPrecision(2);
  return [
    {
      code: 'best-fit',
      message: `${counted(length, 'best fit')} within the tolerance, with a misfit of ${length > 1 ? 'up to ' : ''}${worst}. The residual of each is its misfit.`,
    },
  ];
}
