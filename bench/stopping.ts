// Counts the seeds for which the trace test ends monodromy early: node dist/bench/stopping.js [COUNT]
import { range } from '../host/vector.ts';
import { solve } from '../src/index.ts';
import { textOf } from './problems.ts';

const sections = (name: string, count: number): string =>
  range(count)
    .map(() => `${name}[random]`)
    .join('\n');

/** Each has a Khovanskii basis with elements of degree 2, or none. */
const SPACES = [
  { name: 'plane cubics through four points', roots: 5, text: textOf('cubics') },
  {
    name: 'symmetric matrices of order 4 and rank 2, whose Kodaira map is two-to-one',
    roots: 20,
    text: `space V = 1, a, b, c, a^2 + x^2, a*b + x*y, a*c + x*z, b^2 + y^2, b*c + y*z, c^2 + z^2\n${sections('V', 6)}`,
  },
  {
    name: 'two spaces',
    roots: 10,
    text: `space V = 1, x, y, z, x*y + z^2, x*z + y^2\nspace W = 1, x + y^2 + z^2, y + x*z, z + x*y*z\n${sections('V', 2)}\n${sections('W', 1)}`,
  },
];

const count = Number(process.argv[2] ?? 200);
for (const { name, roots, text } of SPACES) {
  const tally = { whole: 0, early: 0, unsure: 0 };
  let most = 0;
  for (let seed = 1; seed <= count; seed++) {
    // With no basis there is no proved count to stop at.
    const { solutions, paths, evidence } = await solve(text, {
      method: 'monodromy',
      seed,
      limits: { basis: 1 },
    });
    tally[evidence !== 'trace-test' ? 'unsure' : solutions.length === roots ? 'whole' : 'early']++;
    most = Math.max(most, paths.tracked);
  }
  console.log(
    `${name}: all ${roots} roots for ${tally.whole} of ${count} seeds, ${tally.early} ended early, ${tally.unsure} not by the trace test; at most ${most} paths`,
  );
  if (tally.whole < count) process.exitCode = 1;
}
