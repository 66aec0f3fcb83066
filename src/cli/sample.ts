import { Command } from 'commander';
import { Exit } from './exit.ts';
import { checkOutput, nameOf, readText, writeText } from './files.ts';
import { deviceOptionsOf, limitsOf, wholeNumber } from './flags.ts';
import { type ListFlags, listFormatOf, withListFlags } from './list-flags.ts';
import { progressDisplay } from './progress.ts';
import { warn } from './terminal.ts';

type Flags = ListFlags & Readonly<{ component?: number; count?: number; real?: boolean; seed?: number }>;

export function sampleCommand(): Command {
  const command = new Command('sample')
    .description('draw random points of components')
    .argument('<file>', 'the JSON that decompose wrote, or - for standard input')
    .option('--component <n>', 'its number in the table (default: every curve and surface)', wholeNumber)
    .option('--count <n>', 'points of each component (default: 10)', wholeNumber)
    .option('--real', 'draw real points')
    .option('--seed <n>', 'the seed of all random choices (default: 1)', wholeNumber);
  return withListFlags(command).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { component, count, real, seed, output } = flags;
  const [format, limits] = [listFormatOf(flags), limitsOf(flags)];
  await checkOutput(output, [file]);
  const text = await readText(file, limits);
  const [{ sample }, { sampleAs }, progress] = await Promise.all([
    import('../components/sample.ts'),
    import('../write/components.ts'),
    progressDisplay(),
  ]);
  const options = { component, count, real, seed, ...deviceOptionsOf(flags), limits, name: nameOf(file) };
  const result = await sample(text, { ...options, onProgress: progress.update }).finally(progress.stop);
  await writeText(output, sampleAs(format, result));
  warn(result.warnings.map(({ message }) => message));
  if (result.warnings.some(({ code }) => code === 'paths-failed')) process.exitCode = Exit.PathsFailed;
}
