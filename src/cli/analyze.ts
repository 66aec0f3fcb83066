import { Command } from 'commander';
import { checkOutput, nameOf, readText, writeText } from './files.ts';
import { limitsOf, type ProblemFlags, withProblemFlags } from './flags.ts';
import { warn } from './terminal.ts';

type Flags = ProblemFlags & { readonly json?: boolean; readonly plot?: string };

export function analyzeCommand(): Command {
  const command = new Command('analyze')
    .description('show root counts, Khovanskii basis, Newton-Okounkov body and degeneration')
    .argument('<file>', 'a problem file, or - for standard input')
    .option('--json', 'write JSON, as for an output file that ends in .json')
    .option('--plot <file.svg>', 'draw a body of dimension 2 or 3');
  return withProblemFlags(command).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { seed, output, plot } = flags;
  const limits = limitsOf(flags);
  for (const path of [output, plot]) await checkOutput(path, [file]);
  const [{ analyze }, { analysisAsText }] = await Promise.all([
    import('../analysis/analyze.ts'),
    import('../write/analysis-text.ts'),
  ]);
  const analysis = await analyze(await readText(file, limits), {
    seed,
    limits,
    parameters: flags.set,
    name: nameOf(file),
  });
  const asJson = flags.json || /\.json$/i.test(output ?? '');
  await writeText(
    output,
    asJson ? [`${JSON.stringify({ format: 1, ...analysis })}\n`] : analysisAsText(analysis),
  );
  warn(analysis.warnings.map(({ message }) => message));
  if (plot) await writeText(plot, [(await import('../write/plot/body.ts')).plotBodies(analysis.spaces)]);
}
