import { expect, onTestFinished, test, vi } from 'vitest';
import { timeP3p } from '../../dist/bench/batches.js';
import { kernelSpeed } from '../../dist/bench/kernel.js';
import { reportOn } from '../../dist/bench/report.js';
import { MemberGraph } from '../../dist/src/homotopy/loops/graph.js';

test('the report has each run with its cost to the host, and no path of the machine', async () => {
  const workload = {
    problems: [{ name: 'cyclic-5', roots: 70 }],
    batches: [{ name: 'p3p', rows: 5, time: timeP3p }],
  };
  const report = await reportOn(workload, { peak: 1 }, 600, () => {});
  expect(report).toMatchObject({ format: 'khovanskii-benchmark-report', version: 1 });
  expect(report.solves.map(({ outcome }) => outcome.roots)).toEqual([70, 70, 70, 70]);
  expect(report.batches[0].outcome).toMatchObject({ silentlyShort: 0, saidShort: 0 });
  for (const { outcome } of [...report.solves, ...report.batches])
    expect(outcome.hostPerPath).toBeGreaterThan(0);
  const { machine: _, ...figures } = report;
  expect(JSON.stringify(report)).not.toContain(process.cwd());
  expect(JSON.stringify(figures, (key, value) => (key === 'device' ? undefined : value))).not.toMatch(
    /[/\\]/,
  );
});

test('the kernel is timed on the plan that a solve ends with, also if loops give way', async () => {
  const exceeds = vi.spyOn(MemberGraph.prototype, 'exceeds').mockReturnValue(true);
  onTestFinished(() => exceeds.mockRestore());
  expect(await kernelSpeed({ name: 'triple-points' })).toBeGreaterThan(0);
  expect(exceeds).toHaveBeenCalled();
});
