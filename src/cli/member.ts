import { Command } from 'commander';
import { InputError } from '../errors.ts';
import { counted } from '../wording.ts';
import { Exit } from './exit.ts';
import { checkOutput, nameOf, readText, writeText } from './files.ts';
import { deviceOptionsOf, limitsOf } from './flags.ts';
import { type ListFlags, listFormatOf, withListFlags } from './list-flags.ts';
import { progressDisplay } from './progress.ts';
import { warn } from './terminal.ts';

type Flags = ListFlags & { readonly tolerance?: number };

export function memberCommand(): Command {
  const command = new Command('member')
    .description('say on which components given points lie')
    .argument('<file>', 'the JSON that decompose wrote')
    .argument('<table>', 'with a column x, or re(x) and im(x), for each unknown; or - for standard input')
    .option('--tolerance <share>', 'the relative error of the points (default: 1e-5)', Number);
  return withListFlags(command).action(run);
}

async function run(file: string, table: string, flags: Flags): Promise<void> {
  if (file === '-' && table === '-')
    throw new InputError('only one of the decomposition and the table can be standard input');
  const { tolerance, output } = flags;
  const [format, limits, name] = [listFormatOf(flags), limitsOf(flags), nameOf(file)];
  await checkOutput(output, [file, table]);
  const [{ readDecomposition }, { member }, { membershipsAs }, { pointsIn }] = await Promise.all([
    import('../components/decomposition.ts'),
    import('../components/member.ts'),
    import('../write/components.ts'),
    import('./point-input.ts'),
  ]);
  const decomposition = readDecomposition(await readText(file, limits), name);
  const [points, progress] = [await pointsIn(table, decomposition.variables), await progressDisplay()];
  const options = { tolerance, ...deviceOptionsOf(flags), limits, name, onProgress: progress.update };
  const rows = await member(decomposition, points, options).finally(progress.stop);
  await writeText(output, membershipsAs(format, rows));
  const bad = rows.filter((row) => 'error' in row).length;
  const open = rows.filter((row) => 'undecided' in row && row.undecided).length;
  if (bad > 0) warn([`${counted(bad, 'row')} could not be read.`]);
  if (open > 0)
    warn([
      `${counted(open, 'point')} may lie on a component that is not named, since the equations hold there.`,
    ]);
  process.exitCode = bad > 0 ? Exit.Input : open > 0 ? Exit.PathsFailed : Exit.Success;
}
