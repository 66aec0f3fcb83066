// npm run bench:report -- [--limit SECONDS]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { measurePeak } from './machine.ts';
import { secondsFrom } from './process.ts';
import { reportOn, SHORT_WORKLOAD } from './report.ts';

const FILE = 'khovanskii-report.json';

const { values } = parseArgs({ options: { limit: { type: 'string', default: '60' } } });
const limit = secondsFrom(values.limit);
const report = await reportOn(SHORT_WORKLOAD, await measurePeak(limit), limit, (what, outcome) => {
  const figures =
    typeof outcome === 'string'
      ? outcome
      : `${('cold' in outcome ? outcome.cold : outcome.seconds).toFixed(2)} s, host ${(1e6 * (outcome.hostPerPath ?? 0)).toFixed(1)} µs a path`;
  console.log(`${what.padEnd(45)} ${figures}`);
});
writeFileSync(FILE, `${JSON.stringify(report, undefined, 1)}\n`);
console.log(`\nPlease send us ${FILE}. It names your processor and adapters, and nothing else of yours.`);
