import { InputError } from '../errors.ts';
import type { Method } from '../homotopy/candidate.ts';
import { isPrepared } from '../read/read.ts';
import type { Settings } from '../solve/options.ts';
import { evidenceOf, type SolveResult } from '../solve/result.ts';
import { systemAt } from '../solve/solve-system.ts';
import { FamilyModel } from './family-model.ts';
import { preparedByLoops, preparedFrom } from './prepare.ts';
import { evidenceIn, type PreparedFamily, type ProblemInput } from './prepared.ts';
import { RowLayout } from './row-layout.ts';
import { RowSolver } from './row-solver.ts';

/** One member of a family, by way of a general one. */
export async function solveMember(input: ProblemInput, settings: Settings): Promise<SolveResult> {
  const prepared = await preparedFrom(input, { ...settings, record: 0 });
  return memberOf(prepared, isPrepared(input) ? 'parameter' : 'monodromy', settings);
}

/** The same for `directlyOrByLoops`. */
export async function solveByLoops(
  input: ProblemInput,
  settings: Settings,
  mostRoots?: number,
): Promise<SolveResult | undefined> {
  const prepared = await preparedByLoops(
    new FamilyModel(input, settings),
    { ...settings, record: 0 },
    mostRoots,
  );
  return prepared && memberOf(prepared, 'monodromy', settings);
}

async function memberOf(prepared: PreparedFamily, method: Method, settings: Settings): Promise<SolveResult> {
  const solver = new RowSolver(prepared, settings, false);
  const system = systemAt(solver.problem, { ...settings, seed: prepared.seed });
  const names = solver.problem.parameters.map(({ text }) => text);
  const values = { ...solver.defaults, ...settings.parameters };
  const outcome = await solver.solveOne(new RowLayout(names, values).cellsOf([]));
  if ('error' in outcome) throw new InputError(outcome.error);
  const { variables, ...findings } = outcome;
  const drawn = system.drawn.map(({ space, coefficients }) => ({
    space,
    coefficients: coefficients.map(String),
  }));
  const warnings = [...findings.warnings, ...solver.notes];
  return {
    variables,
    method,
    seed: prepared.seed,
    device: solver.device,
    ...findings,
    evidence: evidenceOf(findings.complete, findings.paths, evidenceIn(prepared)),
    warnings,
    drawn,
    ...solver.recording,
    ...(solver.leftOut !== undefined && { leftOut: solver.leftOut }),
  };
}
