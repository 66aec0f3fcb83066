import { Command, Option } from 'commander';

import {
  addAssignment,
  type BatchFlags,
  withFilterFlags,
  withProblemFlags,
  withSolverFlags,
} from './flags.ts';

export function batchCommand(): Command {
  const command = new Command('batch')
    .description('solve a family for each row of a table of parameter values')
    .argument('<file>', 'a problem file with parameters, or what prepare wrote')
    .argument('[table]', 'CSV, JSON Lines, .npy or .xlsx, or - for standard input')
    .option(
      '--sweep <name=from:to:count>',
      'in place of a table: so many values, ends included; several make a grid',
      addAssignment,
    )
    .option(
      '--keep <columns>',
      'columns to copy into the output, as text, with commas between',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',').map((name) => name.trim())],
    )
    .addOption(
      new Option(
        '--format <format>',
        'of the output (default: jsonl, unless the file ends in .csv or .npy)',
      ).choices(['jsonl', 'csv', 'npy']),
    )
    .addOption(
      new Option('--refine <where>', 'a GPU gives 11 to 13 digits, the host all 16')
        .choices(['device', 'host'])
        .default('device'),
    )
    .option('--resume', 'finish the output file of a run that was cut short')
    .option('--plot <file.svg>', 'draw the real solutions over the one parameter that varies')
    .option('--queue <url>', 'share the rows among workers, through this Redis server');
  return withProblemFlags(withFilterFlags(withSolverFlags(command))).action(
    async (file: string, table: string | undefined, flags: BatchFlags) =>
      (await import('./run-batch.ts')).runBatch(file, table, flags),
  );
}
