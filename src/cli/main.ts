import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { analyzeCommand } from './analyze.ts';
import { batchCommand } from './batch.ts';
import { convertCommand } from './convert.ts';
import { decomposeCommand } from './decompose.ts';
import { demoCommand } from './demo.ts';
import { devicesCommand } from './devices.ts';
import { Exit, report } from './exit.ts';
import { withHelp } from './help.ts';
import { memberCommand } from './member.ts';
import { prepareCommand } from './prepare.ts';
import { sampleCommand } from './sample.ts';
import { solveCommand } from './solve.ts';
import { tolerateClosedPipes } from './terminal.ts';
import { printTimes } from './times.ts';
import { workerCommand } from './worker.ts';

/** Commander's own option would read the package's file on every start. */
function printVersion(): never {
  const { version } = createRequire(import.meta.url)('#package');
  process.stdout.write(`${version}\n`);
  throw new CommanderError(0, 'commander.version', version);
}

tolerateClosedPipes();
const program = withHelp(new Command('khovanskii'))
  .description('Finds every solution of a system of polynomial equations: points, curves and surfaces.')
  .option('-V, --version', 'output the version number')
  .on('option:version', printVersion)
  .exitOverride();
for (const command of [
  solveCommand(),
  decomposeCommand(),
  sampleCommand(),
  memberCommand(),
  analyzeCommand(),
  convertCommand(),
  prepareCommand(),
  batchCommand(),
  workerCommand(),
  devicesCommand(),
  demoCommand(),
])
  program.addCommand(withHelp(command).exitOverride());

void program
  .parseAsync()
  .catch((error) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.Success : Exit.Input;
    else process.exitCode = report(error);
  })
  .then(() => process.env.KHOVANSKII_TIMES && printTimes());
