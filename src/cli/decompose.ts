import { Command } from 'commander';
import { Exit } from './exit.ts';
import { checkOutput, endingOf, misleadingEnding, nameOf, readText, writeText } from './files.ts';
import {
  type DeviceFlags,
  deviceOptionsOf,
  limitsOf,
  methodOption,
  type ProblemFlags,
  type SolverFlags,
  withDeviceFlags,
  withProblemFlags,
} from './flags.ts';
import { progressDisplay } from './progress.ts';
import { styled, warn } from './terminal.ts';

type Flags = ProblemFlags &
  DeviceFlags &
  Pick<SolverFlags, 'method' | 'baseLocus'> & { readonly json?: boolean };

export function decomposeCommand(): Command {
  const command = new Command('decompose')
    .description('find the irreducible components: points, curves, surfaces and higher ones')
    .argument('<file>', 'a problem file, or - for standard input')
    .option('--json', 'write JSON for sample and member, as for an output file that ends in .json');
  withDeviceFlags(command)
    .addOption(methodOption())
    .option('--base-locus', 'also list the components on which a whole space vanishes');
  return withProblemFlags(command).action(async (file: string, flags: Flags) => {
    await checkOutput(flags.output, [file]);
    await runDecompose(await readText(file, limitsOf(flags)), nameOf(file), flags);
  });
}

export async function runDecompose(text: string, name: string, flags: Flags): Promise<void> {
  const { method, seed, baseLocus, output } = flags;
  const asJson = flags.json || endingOf(output, ['json']);
  warn(misleadingEnding(output, asJson ? 'json' : 'table'));
  const [{ decompose }, { decompositionAsJson, decompositionAsTable }, progress] = await Promise.all([
    import('../components/decompose.ts'),
    import('../write/components.ts'),
    progressDisplay(),
  ]);
  const options = {
    ...deviceOptionsOf(flags),
    method,
    seed,
    baseLocus,
    name,
    parameters: flags.set,
    limits: limitsOf(flags),
  };
  const result = await decompose(text, { ...options, onProgress: progress.update }).finally(progress.stop);
  const bold = (line: string): string => (output ? line : styled('bold', line, process.stdout));
  await writeText(output, asJson ? decompositionAsJson(result) : decompositionAsTable(result, bold));
  warn(result.warnings.map(({ message }) => message));
  if (result.doubtful) process.exitCode = Exit.PathsFailed;
}
