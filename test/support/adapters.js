import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { example } from './problems.js';

/** The same tests for any adapter. It runs the kernels that are meant for hardware too. */
export function testKernels(name, env) {
  const run = (script, ...words) =>
    JSON.parse(
      execFileSync(process.execPath, [`test/support/${script}`, ...words], {
        env: { ...process.env, ...env },
      }),
    );

  test.each([
    ['software', 'bott-samelson'],
    ['hardware', 'cyclic-5'],
  ])('the kernels for %s take the same steps to the roots of the CPU on %s', (meantFor, problem) => {
    const { adapter, cpu, ...kernels } = run('kernels.js', example(problem), meantFor);
    expect(adapter).toMatchObject({ name: expect.stringMatching(name), rungs: ['f32', 'df64'] });
    for (const [kind, { points, rungs }] of Object.entries(kernels)) {
      expect(points).toEqual(cpu.points);
      expect(rungs.filter((rung) => rung === (kind === 'df64' ? 'df64' : 'f32')).length).toBeGreaterThan(
        0.8 * points.length,
      );
    }
    expect(Math.abs(kernels.team.iterations / kernels.lane.iterations - 1)).toBeLessThan(0.02);
  });

  test('wide numbers refine to the very doubles of the CPU, and leave it only the verdict of the endgame', () => {
    const cases = [
      [example('cyclic-5'), 'polyhedral'],
      [example('cyclic-5'), 'total-degree'],
      ['(x - 1)^3*(x + 2) = y; y^2*(y - 3) = 0', 'total-degree'],
      ['x^2 + y^2 = 1; x^2 + (1 + 1/10^9)*y^2 + x = 3', 'total-degree'],
    ];
    const results = run('wide.js', JSON.stringify(cases));
    for (const { cpu, gpu } of results) {
      expect(gpu.ends).toEqual(cpu.ends);
      expect(gpu.iterations).toBeLessThan(cpu.iterations / 8);
    }
    const [regular, diverging, multiple] = results;
    expect([regular.cpu.refinements, regular.gpu.refinements]).toEqual([70, 0]);
    expect(diverging.gpu.ends.filter((end) => end === 'diverged')).toHaveLength(50);
    expect(multiple.gpu.ends.filter((end) => end.startsWith('singular'))).toHaveLength(8);
  });

  const follow = (...cases) => run('known-paths.js', JSON.stringify(cases));

  test('a team follows dense systems, with several rows to a lane, and with a matrix beyond workgroup memory', () => {
    const [several, large] = follow({ n: 11, software: true }, { n: 64, software: false });
    expect(several).toMatchObject({ arrived: 3, teamSize: 8 });
    expect(large).toMatchObject({ arrived: 3, teamSize: 64, overflows: true });
    expect(Math.max(several.error, large.error)).toBeLessThan(1e-3);
  });

  test('df64 eliminates a matrix that is singular in f32', () => {
    const [single, extended] = follow({ n: 5, gap: 1e-9 }, { n: 5, gap: 1e-9, rung: 'df64' });
    expect(single.error).toBeGreaterThan(0.01);
    expect(extended.arrived).toBe(3);
    expect(extended.error).toBeLessThan(1e-6);
  });
}
