import { Command } from 'commander';
import { settingsOf } from '../solve/options.ts';
import { counted } from '../wording.ts';
import { deviceOption, type LimitFlags, limitsOf, type SolverFlags, withLimitFlags } from './flags.ts';

type Flags = LimitFlags & Pick<SolverFlags, 'device'> & { readonly queue: string };

export function workerCommand(): Command {
  const command = new Command('worker')
    .description('serve `batch --queue` from this machine')
    .requiredOption('--queue <url>', 'the Redis server, such as redis://localhost:6379')
    .addOption(deviceOption());
  return withLimitFlags(command).action(run);
}

async function run(flags: Flags): Promise<void> {
  const say = (message: string): unknown => process.stderr.write(`${message}\n`);
  const settings = settingsOf({ device: flags.device, limits: limitsOf(flags) });
  // A worker without the device it was told to use would only fail the jobs of others.
  if (flags.device === 'gpu') await (await import('#platform')).openGpu();
  const { connect, startWorker } = await import('../family/queue.ts');
  const connection = await connect(flags.queue, say);
  const worker = startWorker(connection, settings, (count) => say(`Solved ${counted(count, 'row')}.`));
  worker.on('error', () => {}).on('failed', (_, error) => say(`A job failed: ${error.message}`));
  await worker.waitUntilReady();
  say('Waiting for jobs.');
  await new Promise((resolve) => process.once('SIGTERM', resolve));
  await worker.close();
  connection.redis.disconnect();
}
