// These play the first release's side as it did: BullMQ, the queue `khovanskii`, and jobs of format 1.
import { Queue, Worker } from 'bullmq';
import { expect, onTestFinished, test } from 'vitest';
import { prepare } from '../../dist/src/index.js';
import { cluster, p3pTable, until } from './cluster.js';

async function oldWorker(redis) {
  const worker = new Worker('khovanskii', async () => [], { connection: redis });
  onTestFinished(() => worker.close(true));
  await until(async () => (await redis.client('LIST')).includes('name=bull:'));
}

test('its worker alone gets a refusal, even if it comes late', async () => {
  const { batch, redis } = await cluster(p3pTable(100));
  const run = batch();
  await run.says(/Waiting for a worker/);
  await oldWorker(redis);
  expect(await run.ended).toBe(1);
  expect(run.said).toMatch(/1 worker of the first release cannot serve this batch: update/);
});

test('its worker beside a new one gets a warning, and no row', async () => {
  const { batch, redis, worker, differences } = await cluster(p3pTable(1_000));
  await Promise.all([oldWorker(redis), worker()]);
  const run = batch();
  expect([await run.ended, differences()]).toEqual([0, []]);
  expect(run.said).toMatch(/^warning: 1 worker of the first release/);
});

test('its coordinator is served by a new worker, which is not then taken for an old one', async () => {
  const { redis, worker, batch } = await cluster(p3pTable(10));
  await worker();
  const queue = new Queue('khovanskii', { connection: redis });
  const request = { certify: false, torus: false, real: false, refinesOnDevice: true };
  const family = await prepare('parameters a; x^2 = a');
  const { id } = await queue.add('rows', { format: 1, family, request, rows: [{ cells: ['9'] }] });
  const [{ solutions }] = await until(async () => (await queue.getJob(id)).returnvalue);
  expect(solutions.map(({ point: [{ re }] }) => Math.round(re))).toEqual([-3, 3]);
  const run = batch();
  expect([await run.ended, run.said]).toEqual([0, '']);
});
