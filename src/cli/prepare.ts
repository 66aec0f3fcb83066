import { Command } from 'commander';
import { counted } from '../wording.ts';
import { Exit } from './exit.ts';
import { checkOutput, nameOf, readText, writeText } from './files.ts';
import {
  optionsOf,
  type ProblemFlags,
  type SolverFlags,
  startOf,
  withProblemFlags,
  withSolverFlags,
} from './flags.ts';
import { progressDisplay } from './progress.ts';
import { warn } from './terminal.ts';

export function prepareCommand(): Command {
  const command = new Command('prepare')
    .description('solve a general member of a family once, for batch and solve to start from')
    .argument('<file>', 'a problem file with parameters, or - for standard input');
  return withProblemFlags(withSolverFlags(command), false).action(run);
}

async function run(file: string, flags: ProblemFlags & SolverFlags): Promise<void> {
  const options = optionsOf(flags, nameOf(file));
  await checkOutput(flags.output, [file, flags.start ?? file]);
  const text = await readText(file, options.limits);
  const start = await startOf(flags, text, options);
  const [{ prepare }, progress] = await Promise.all([import('../family/prepare.ts'), progressDisplay()]);
  const family = await prepare(text, { ...options, start, onProgress: progress.update }).finally(
    progress.stop,
  );
  await writeText(flags.output, [`${JSON.stringify(family)}\n`]);
  const outcome =
    family.follows === 'nothing'
      ? 'Its solutions cannot be followed, so each row will be solved by itself'
      : `Each row will take ${counted(family.pointCount, 'path')}`;
  const failures =
    family.failed > 0 ? [`${counted(family.failed, 'path')} failed, so every row may lack solutions.`] : [];
  process.stderr.write(`A general member is solved. ${outcome}.\n`);
  warn([...family.warnings.map((warning) => warning.message), ...failures]);
  if (family.failed > 0) process.exitCode = Exit.PathsFailed;
}
