import { hostname } from 'node:os';
import { Command } from 'commander';
import { settingsOf } from '../solve/options.ts';
import {
  type DeviceFlags,
  deviceOptionsOf,
  type LimitFlags,
  limitsOf,
  withDeviceFlags,
  withLimitFlags,
} from './flags.ts';

type Flags = LimitFlags & DeviceFlags & { readonly queue: string };

export function workerCommand(): Command {
  const command = new Command('worker')
    .description('serve `batch --queue` from this machine')
    .requiredOption('--queue <url>', 'the Redis server, such as redis://localhost:6379');
  return withLimitFlags(withDeviceFlags(command)).action(run);
}

async function run(flags: Flags): Promise<void> {
  const say = (message: string): unknown => process.stderr.write(`${message}\n`);
  const settings = settingsOf({ ...deviceOptionsOf(flags), limits: limitsOf(flags) });
  // A worker without the device it was told to use would only fail the jobs of others.
  if (settings.device === 'gpu') await (await import('#platform')).openGpu(settings.adapter);
  const [{ connect }, { QueueWorker }] = await Promise.all([
    import('../family/queue/connection.ts'),
    import('../family/queue/worker.ts'),
  ]);
  const connection = await connect(flags.queue, say);
  // Containers may share a host's name, and a process id.
  const name = `${hostname()}:${process.pid}:${crypto.randomUUID().slice(0, 4)}`;
  const worker = new QueueWorker({ connection, settings, name, say });
  process.once('SIGTERM', () => (connection.redis.status === 'ready' ? worker.stop() : process.exit()));
  try {
    await worker.listen();
    say(`Waiting for jobs. This worker is ${name}.`);
    await worker.serve();
  } finally {
    connection.close();
  }
}
