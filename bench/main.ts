// npm run bench -- [--quick] [--repeats N] [--limit SECONDS] [PROBLEM | analysis | p3p-batch | stewart-gough-batch]...
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { devices } from '../src/index.ts';
import { ANALYSES, timeAnalysis } from './analysis.ts';
import { timeP3p, timeStewartGough, timeStewartGoughPeer } from './batches.ts';
import { type Bar, chartOf } from './chart.ts';
import { median, OURS, PEERS, type Timing } from './contenders.ts';
import { measurePeak } from './machine.ts';
import { BENCHMARKS, type Benchmark, exportsOf } from './problems.ts';
import { inNewProcess, type Miss, secondsFrom } from './process.ts';
import { batchTargets, type Target, targetsFor, verdictOn } from './targets.ts';

const FOLDER = 'bench-results';
/** A run that takes longer is not repeated. */
const LONG_SECONDS = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, repeats: { type: 'string' }, limit: { type: 'string' } },
});
const [repeats, limit] = [
  Number(values.repeats ?? (values.quick ? 1 : 5)),
  secondsFrom(values.limit ?? (values.quick ? '15' : '180')),
];
const isWanted = (name: string, isSlow = false): boolean =>
  positionals.length > 0 ? positionals.includes(name) : !(values.quick && isSlow);
const results: Record<string, unknown> = {};
const bars: Bar[] = [];
const targets: Target[] = [];

const [{ name: adapter }] = await devices();
const { peak, workgroupSize } = await measurePeak(60);
const emptyRuns: number[] = [];
while (emptyRuns.length < 5)
  emptyRuns.push(Number(await inNewProcess([process.execPath, '-e', ''], {}, 10, (run) => run.seconds)));
const emptyNode = median(emptyRuns);
console.log(
  `${adapter}: ${(peak / 1e9).toFixed(0)} GFLOP/s at its peak; calibration chose workgroups of ${workgroupSize}. An empty Node process takes ${emptyNode.toFixed(3)} s. Times are medians, in seconds.`,
);
mkdirSync(FOLDER, { recursive: true });

function report(name: string, figures: unknown): void {
  results[name] = figures;
  console.log(
    name,
    JSON.stringify(figures, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value)),
  );
}

function describe(runs: readonly Timing[], known: number): string {
  const [{ paths, phases }] = runs;
  const flops = median(runs.map((run) => run.flops ?? 0));
  // A process that ends before it is first sampled has no figure.
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  const colds = runs.map(({ cold }) => cold);
  const parts = [
    `cold ${median(colds).toFixed(2)}${runs.length > 1 ? ` (${Math.min(...colds).toFixed(2)}-${Math.max(...colds).toFixed(2)})` : ''}`,
    runs[0].warm && `warm ${median(runs.map(({ warm }) => warm ?? 0)).toFixed(3)}`,
    `${Math.min(...runs.map(({ roots }) => roots))} of ${known} roots`,
    megabytes && `${megabytes.toFixed(0)} MB`,
    paths &&
      `${paths.tracked} paths (${Object.entries(paths.finishedIn)
        .map(([rung, count]) => `${rung} ${((100 * count) / paths.tracked).toFixed(1)}%`)
        .join(', ')})`,
    paths && `host ${(1e6 * median(runs.map(({ hostPerPath = 0 }) => hostPerPath))).toFixed(0)} µs a path`,
    phases &&
      ['set-up', 'compile', 'kernel', 'transfer', 'finishing']
        .map((phase) => `${phase} ${((phases[phase] ?? 0) / 1000).toFixed(2)}`)
        .join(', '),
    flops && `kernel at ${((100 * flops) / peak).toFixed(0)}% of the peak`,
  ];
  return parts.filter(Boolean).join('; ');
}

async function compare(benchmark: Benchmark): Promise<void> {
  console.log(`\n${benchmark.name}`);
  for (const [name, text] of Object.entries(exportsOf(benchmark))) writeFileSync(`${FOLDER}/${name}`, text);
  const outcomes = new Map<string, Timing[] | Miss>();
  for (const contender of benchmark.isLarge ? OURS : [...OURS, ...PEERS]) {
    const runs: Timing[] = [];
    let miss: string | undefined;
    let crashes = 0;
    while (!miss && runs.length < repeats && !runs.some(({ cold }) => cold > LONG_SECONDS)) {
      const outcome = await contender.run(benchmark, limit);
      // With threads, phc now and then stops at its start.
      if (outcome === 'failed' && PEERS.includes(contender) && ++crashes < 4) continue;
      outcomes.set(contender.name, typeof outcome === 'string' ? outcome : runs);
      if (typeof outcome === 'string') miss = outcome === 'timed out' ? `over ${limit} s` : outcome;
      else runs.push(outcome);
    }
    console.log(`  ${contender.name.padEnd(16)} ${miss ?? describe(runs, benchmark.roots)}`);
    results[`${benchmark.name}: ${contender.name}`] = miss ?? runs;
    const note =
      miss ??
      (runs.every(({ roots }) => roots === benchmark.roots)
        ? ''
        : `(${runs[0].roots} of ${benchmark.roots} roots)`);
    bars.push({
      problem: benchmark.name,
      contender: contender.name,
      seconds: miss ? undefined : median(runs.map(({ cold }) => cold)),
      note,
    });
  }
  targets.push(...targetsFor(benchmark, outcomes, { peak, emptyNode, limit }));
}

for (const benchmark of BENCHMARKS) if (isWanted(benchmark.name, benchmark.isSlow)) await compare(benchmark);
for (const analysis of isWanted('analysis') ? ANALYSES : [])
  report(`analysis of ${analysis.name}`, await timeAnalysis(analysis, limit));
if (isWanted('stewart-gough-batch', true)) {
  const timing = await timeStewartGough(50_000);
  report('50,000 rows of Stewart-Gough', timing);
  targets.push(...batchTargets(timing));
  report('seconds for a row of Stewart-Gough in Macaulay2', await timeStewartGoughPeer(limit));
}
for (const rows of isWanted('p3p-batch', true) ? [100_000, 1_000_000] : [])
  report(`${rows} rows of P3P`, await timeP3p(rows));

console.log(['\nTargets', ...targets.map(verdictOn)].join('\n'));
writeFileSync(
  `${FOLDER}/results.json`,
  JSON.stringify({ format: 1, adapter, peak, emptyNode, limit, results, targets }, undefined, 1),
);
writeFileSync(
  `${FOLDER}/chart.svg`,
  chartOf(`Whole process, cold, with ${adapter}; logarithmic scale`, bars),
);
console.log(
  `\n${FOLDER}/ has the figures, a chart, and untried input for HomotopyContinuation.jl and Bertini.`,
);
