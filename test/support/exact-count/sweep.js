// Judges many random problems, and prints each that fails as a problem file. After a build:
//   node test/support/exact-count/sweep.js 1-10000 20345
import { problemOf } from './generator.js';
import { answerOf, judge, reportOf } from './judge.js';

/** One problem that takes for ever must not hold up the others. */
const PATIENCE_MS = 60_000;

const ranges = process.argv.slice(2).map((argument) => /^(\d+)(?:-(\d+))?$/.exec(argument));
if (ranges.length === 0 || ranges.includes(null)) {
  console.error('give seeds or ranges of seeds, such as 17 or 1-10000');
  process.exit(2);
}

const impatiently = (problem) =>
  answerOf({ ...problem, options: { ...problem.options, signal: AbortSignal.timeout(PATIENCE_MS) } });

const seeds = { right: [], wrong: [], admitted: [] };
for (const [, first, last = first] of ranges) {
  for (let seed = Number(first); seed <= Number(last); seed++) {
    const problem = await problemOf(seed);
    const verdict = await judge(problem, impatiently);
    const outcome = ['wrong', 'admitted'].find((kind) => verdict[kind].length > 0) ?? 'right';
    seeds[outcome].push(seed);
    if (outcome !== 'right') console.log(`${reportOf(problem, verdict)}\n`);
  }
}
console.log(`# right: ${seeds.right.length}`);
console.log(`# wrong in silence: ${seeds.wrong.length} [${seeds.wrong.join(' ')}]`);
console.log(`# admitted failure: ${seeds.admitted.length} [${seeds.admitted.join(' ')}]`);
process.exitCode = seeds.wrong.length + seeds.admitted.length > 0 ? 1 : 0;
