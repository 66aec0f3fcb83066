import { InputError } from '../errors.ts';
import type { ProblemDefinition } from '../read/definition.ts';
import { isPrepared, readProblem } from '../read/read.ts';
import type { Settings } from '../solve/options.ts';
import type { SolveResult } from '../solve/result.ts';
import { systemAt } from '../solve/solve-system.ts';
import { preparedFrom } from './prepare.ts';
import type { ProblemInput } from './prepared.ts';
import { RowBlock } from './row-block.ts';
import { RowLayout } from './row-layout.ts';
import { RowSolver } from './row-solver.ts';

/** One member of a family, by way of a general one. */
export async function solveMember(input: ProblemInput, settings: Settings): Promise<SolveResult> {
  const isReady = isPrepared(input);
  // A missing value is better reported before the long part.
  if (!isReady)
    systemAt(readProblem(input as string | ProblemDefinition, settings.name, settings.limits), settings);
  const prepared = await preparedFrom(input, { ...settings, record: 0 });
  const solver = new RowSolver(prepared, settings, false);
  const system = systemAt(solver.problem, { ...settings, seed: prepared.seed });
  const names = solver.problem.parameters.map(({ text }) => text);
  const outcome = (
    await solver.solve(RowBlock.of([new RowLayout(names, settings.parameters).cellsOf([])]))
  ).outcome(0);
  if ('error' in outcome) throw new InputError(outcome.error);
  const { variables, ...findings } = outcome;
  const drawn = system.drawn.map(({ space, coefficients }) => ({
    space,
    coefficients: coefficients.map(String),
  }));
  const warnings = [...findings.warnings, ...solver.notes];
  return {
    variables,
    method: isReady ? 'parameter' : 'monodromy',
    seed: prepared.seed,
    device: solver.device,
    ...findings,
    evidence: 'none',
    warnings,
    drawn,
    ...solver.recording,
  };
}
