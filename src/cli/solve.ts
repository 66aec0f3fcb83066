import { Command, Option } from 'commander';
import { ComponentsAsked } from '../errors.ts';
import { solveToList } from '../family/solve.ts';
import type { ListedResult } from '../solve/result.ts';
import { resultAsTable } from '../write/result-table.ts';
import { SOLUTION_FORMATS, type SolutionFormat, WRITERS } from '../write/solutions.ts';
import { runDecompose } from './decompose.ts';
import { Exit } from './exit.ts';
import {
  checkArrayOutput,
  checkOutput,
  endingOf,
  misleadingEnding,
  nameOf,
  readText,
  writeBytes,
  writeText,
} from './files.ts';
import {
  type FilterFlags,
  optionsOf,
  type ProblemFlags,
  type SolverFlags,
  startOf,
  withFilterFlags,
  withProblemFlags,
  withSolverFlags,
} from './flags.ts';
import { progressDisplay } from './progress.ts';
import { styled, warn } from './terminal.ts';

interface Flags extends ProblemFlags, SolverFlags, FilterFlags {
  readonly format?: SolutionFormat | 'table' | 'npy';
  readonly json?: boolean;
  readonly plot?: string;
}

const ROWS_ON_A_TERMINAL = 50;
const PLOTTED_PATHS = 1_000;

export function solveCommand(): Command {
  const command = new Command('solve')
    .description('find all isolated solutions')
    .argument('<file>', 'a problem file or a prepared family, or - for standard input')
    .addOption(
      new Option(
        '--format <format>',
        'of the output (default: table, unless the file ends in .json, .csv or .npy)',
      )
        .choices(['table', ...SOLUTION_FORMATS, 'npy'])
        .conflicts('json'),
    )
    .option('--json', 'short for --format json')
    .option('--plot <file.svg>', 'draw the paths in the complex plane');
  return withProblemFlags(withFilterFlags(withSolverFlags(command))).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output, plot } = flags;
  const format =
    flags.format ?? (flags.json ? 'json' : (endingOf(output, ['json', 'csv', 'npy']) ?? 'table'));
  if (format === 'npy') await checkArrayOutput(output, flags.digits);
  warn(misleadingEnding(output, format));
  const options = optionsOf(flags, nameOf(file));
  for (const path of [output, plot]) await checkOutput(path, [file, flags.start ?? file]);
  const text = await readText(file, options.limits);
  const start = await startOf(flags, text, options);
  const progress = await progressDisplay();
  const solved = await solveToList(text, {
    ...options,
    start,
    record: plot ? PLOTTED_PATHS : 0,
    onProgress: progress.update,
  })
    .catch((error) =>
      error instanceof ComponentsAsked && suitsComponents(format, flags) ? undefined : Promise.reject(error),
    )
    .finally(progress.stop);
  if (!solved) return runDecompose(text, options.name, { ...flags, json: format === 'json' });
  const { recording = [], ...result } = solved;
  if (format === 'npy') await writeBytes(output, (await import('../write/npy.ts')).resultAsNpy(result));
  else await writeText(output, written(result, format, flags));
  if (plot) await writeText(plot, [(await import('../write/plot/paths.ts')).plotPaths(recording)]);
  warn(result.warnings.map(({ message }) => message));
  if (result.paths.failed > 0) process.exitCode = Exit.PathsFailed;
}

/** Whether nothing is asked for that only a list of solutions has. */
function suitsComponents(format: string, { plot, certify, real, torus, digits, tolerance }: Flags): boolean {
  return ['table', 'json'].includes(format) && ![plot, certify, real, torus, digits, tolerance].some(Boolean);
}

function written(
  result: ListedResult,
  chosen: SolutionFormat | 'table',
  { digits, output = '-' }: Flags,
): Iterable<string> {
  if (chosen !== 'table') return WRITERS[chosen](result);
  if (output !== '-' || !process.stdout.isTTY) return resultAsTable(result, digits);
  return resultAsTable(result, digits, ROWS_ON_A_TERMINAL, (text) => styled('bold', text, process.stdout));
}
