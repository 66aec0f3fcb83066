import { Command } from 'commander';
import { devices, type TestedDevice } from '../solve/devices.ts';
import { writeText } from './files.ts';

export function devicesCommand(): Command {
  return new Command('devices')
    .description('list the WebGPU adapters on this machine')
    .option('--json', 'write JSON')
    .action(run);
}

async function run({ json }: { json?: boolean }): Promise<void> {
  const found = await devices();
  await writeText(
    undefined,
    json ? [`${JSON.stringify({ format: 1, devices: found })}\n`] : found.map(linesOf),
  );
}

function linesOf({ kind, name, number, software, precisions, fault }: TestedDevice): string {
  if (kind === 'cpu')
    return `${fault ? `No WebGPU adapter can be used: ${fault}\n` : ''}cpu: always available\n`;
  const results = (['f32', 'df64'] as const).map(
    (rung) => `${rung} ${precisions.includes(rung) ? 'passes' : 'FAILS, so it is not used'}`,
  );
  const state = fault ? `It cannot be used: ${fault}` : `Self-test: ${results.join(', ')}`;
  return `${name}: WebGPU on ${software ? 'a software adapter' : 'hardware'}, --adapter ${number}. ${state}.\n`;
}
