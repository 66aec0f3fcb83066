// Times decompositions beside other programs, and repeats the small ones for many seeds:
// node dist/bench/components.js [--limit SECONDS] [--seeds COUNT] [PROBLEM]...
import { parseArgs } from 'node:util';
import { type Decomposition, decompose } from '../src/index.ts';
import { readProblem } from '../src/read/read.ts';
import { settingsOf } from '../src/solve/options.ts';
import { systemAt } from '../src/solve/solve-system.ts';
import { textOf } from './problems.ts';
import { inNewProcess, lastLine, MAIN, type Miss, secondsFrom, textIn } from './process.ts';

/** With their highest dimension, which phc asks for. */
const PROBLEMS = {
  'double-conic': 1,
  'mixed-dimensions': 2,
  'adjacent-minors-6': 7,
  idempotents: 4,
  'cyclic-8': 1,
};
/** We are to be ten times as fast as a peer that needs longer. */
const [SLOW_SECONDS, TARGET] = [5, 10];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { limit: { type: 'string', default: '60' }, seeds: { type: 'string', default: '50' } },
});
const [limit, seedCount] = [secondsFrom(values.limit), Number(values.seeds)];

type Outcome = { readonly seconds: number; readonly found: string } | Miss;

function shapeOf({ components, doubtful }: Decomposition): string {
  return String([
    doubtful,
    ...components.map((each) => [each.dimension, each.degree, each.multiplicity].join(':')),
  ]);
}

/** The median of three, since so short a run is easily disturbed. */
async function ours(command: string, name: string): Promise<Outcome> {
  const runs = [];
  while (runs.length < 3) {
    const words = [process.execPath, MAIN, command, 'input'];
    const outcome = await inNewProcess(words, { input: textOf(name) }, limit, (run) => ({
      seconds: run.seconds,
      found: textIn(run).split('\n')[0],
    }));
    if (typeof outcome === 'string') return outcome;
    runs.push(outcome);
  }
  return runs.sort((one, other) => one.seconds - other.seconds)[1];
}

function peers(name: string, highest: number): Record<string, () => Promise<Outcome>> {
  const settings = settingsOf({});
  const { variables, equations } = systemAt(readProblem(textOf(name), name, settings.limits), settings, true);
  const names = variables.map((_, index) => `x${index + 1}`);
  const polynomials = equations.map(({ polynomial }) => polynomial.format(names));
  const script = `needsPackage "NumericalAlgebraicGeometry"
    R = CC[${names}]
    print(toString(#components numericalIrreducibleDecomposition ideal(${polynomials})) | " components")`;
  const sizes = polynomials.length === names.length ? names.length : `${polynomials.length} ${names.length}`;
  const forPhc = { input: `${sizes}\n${polynomials.join(';\n')};\n`, answer: `${highest}\n` };
  return {
    Macaulay2: () =>
      inNewProcess(['M2', '--script', 'input'], { input: script }, limit, (run) => ({
        seconds: run.seconds,
        found: lastLine(textIn(run)),
      })),
    'phc -B': () =>
      inNewProcess(['sh', '-c', 'exec phc -B input output < answer'], forPhc, limit, (run) => ({
        seconds: run.seconds,
        found: /exception|raised/i.test(textIn(run) + run.stderr)
          ? 'an exception'
          : 'its output is not checked',
      })),
  };
}

function show(who: string, outcome: Outcome): number {
  const text = typeof outcome === 'string' ? outcome : `${outcome.seconds.toFixed(2)} s; ${outcome.found}`;
  console.log(`  ${who.padEnd(22)} ${outcome === 'timed out' ? `over ${limit} s` : text}`);
  return typeof outcome !== 'string'
    ? outcome.seconds
    : outcome === 'timed out'
      ? limit
      : Number.POSITIVE_INFINITY;
}

for (const [name, highest] of Object.entries(PROBLEMS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  console.log(name);
  const own = show('khovanskii decompose', await ours('decompose', name));
  let fastest = Number.POSITIVE_INFINITY;
  for (const [who, run] of Object.entries(peers(name, highest)))
    fastest = Math.min(fastest, show(who, await run()));
  if (Number.isFinite(fastest))
    console.log(
      `  at least ${(fastest / own).toFixed(1)} times as fast as the faster${fastest > SLOW_SECONDS ? `; the target is ${TARGET}` : ''}`,
    );
  if (name === 'cyclic-8') {
    const solving = show('khovanskii solve', await ours('solve', name));
    console.log(`  ${(own / solving).toFixed(1)} times as long as the solve; the target is 3`);
    continue;
  }
  const shapes: string[] = [];
  for (let seed = 1; seed <= seedCount; seed++) shapes.push(shapeOf(await decompose(textOf(name), { seed })));
  const alike = shapes.filter((shape) => shape === shapes[0]).length;
  console.log(`  the same components for ${alike} of ${seedCount} seeds`);
  if (alike < seedCount) process.exitCode = 1;
}
