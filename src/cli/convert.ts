import { Command, Option } from 'commander';
import { warningsOf } from '../problem/doubts.ts';
import { inChart } from '../problem/problem.ts';
import type { Program } from '../read/foreign-names.ts';
import { readProblem } from '../read/read.ts';
import { settingsOf } from '../solve/options.ts';
import { systemAt } from '../solve/solve-system.ts';
import { formatProblem, PROBLEM_FORMATS } from '../write/problems.ts';
import { checkOutput, nameOf, readText, writeText } from './files.ts';
import { limitsOf, type ProblemFlags, withProblemFlags } from './flags.ts';
import { warn } from './terminal.ts';

export function convertCommand(): Command {
  const command = new Command('convert')
    .description("write a problem in another solver's input format")
    .argument('<file>', 'a problem file, or - for standard input')
    .addOption(
      new Option('--to <format>', 'the other solver').choices(PROBLEM_FORMATS).makeOptionMandatory(),
    );
  return withProblemFlags(command).action(run);
}

async function run(file: string, flags: ProblemFlags & { readonly to: Program }): Promise<void> {
  const settings = settingsOf({ seed: flags.seed, parameters: flags.set, limits: limitsOf(flags) });
  await checkOutput(flags.output, [file]);
  const problem = readProblem(await readText(file, settings.limits), nameOf(file), settings.limits);
  // Read as it stands first, so that its faults are not taken for those of its chart.
  const system = systemAt(problem, settings);
  const needsChart = problem.projective && flags.to !== 'bertini';
  const { text, notes } = formatProblem(needsChart ? systemAt(inChart(problem), settings) : system, flags.to);
  await writeText(flags.output, [text]);
  warn([...warningsOf(problem.doubts).map(({ message }) => message), ...notes]);
}
