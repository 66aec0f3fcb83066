import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { khovanskii } from '../support/command.js';
import { cluster, errorsFor, freePort, p3pTable, until } from './cluster.js';

const hasWritten = (cwd, bytes) =>
  until(() => statSync(join(cwd, 'out'), { throwIfNoEntry: false })?.size > bytes);

test('with one of two workers killed, every row comes once, as in a local run, and the worker is named', async () => {
  const { worker, doomedWorker, batch, differences, redis } = await cluster(p3pTable(12_000));
  const [doomed, other] = await Promise.all([doomedWorker(), worker()]);
  other.kill('SIGSTOP');
  const run = batch();
  expect(await doomed.ended).toBe('SIGKILL');
  other.kill('SIGCONT');
  expect([await run.ended, differences(), await redis.keys('*')]).toEqual([0, [], []]);
  expect(run.said).toContain(`The worker ${doomed.name} has fallen silent`);
});

test('when its last worker has stopped, a batch says so, and goes on with the next', async () => {
  const { worker, batch, differences, cwd } = await cluster(p3pTable(20_000));
  const [first, run] = [await worker(), batch()];
  await hasWritten(cwd, 10_000);
  first.kill('SIGTERM');
  await run.says(/^Waiting for a worker/);
  await worker();
  expect([await run.ended, differences()]).toEqual([0, []]);
});

test('rows of every kind come back as from a local run', async () => {
  const cells = [
    '0',
    '1/3',
    '2+i',
    'what',
    '1e-30',
    '0.1234567890123456789012345',
    ...range(3_000).map((k) => k / 8),
  ];
  const table = ['name,b,a', ...cells.map((cell, k) => `row ${k},${k % 7},${cell}`), 'short'].join('\n');
  const { worker, batch, differences } = await cluster(table, 'parameters a, b, c; x^2 = a; y = c*x + b');
  await worker();
  for (const flags of [
    ['--keep', 'name'],
    ['--format', 'csv', '--real', '--digits', '20'],
  ]) {
    const words = ['--set', 'c=2/3', ...flags];
    expect([await batch(...words).ended, differences(...words)]).toEqual([2, []]);
  }
});

test('a worker with a GPU takes many units at once, and each row gets its own solutions', async () => {
  const table = ['a', ...range(60_000).map((k) => (k + 1) ** 2), ''].join('\n');
  const { worker, batch, lines } = await cluster(table, 'parameters a; x^2 = a');
  const [own, run] = [await worker('--device', 'gpu'), batch()];
  expect(await run.ended).toBe(0);
  expect(own.said).toMatch(/Solved 8,192 rows/);
  const roots = lines().flatMap((line) =>
    line ? Math.round(JSON.parse(line).solutions[1].point[0][0]) : [],
  );
  expect(roots).toEqual(range(60_000).map((k) => k + 1));
});

test('the coordinator offers as many units as its workers have appetite for, and no more', async () => {
  const { mockWorker, batch } = await cluster(p3pTable(100_000));
  const mock = await mockWorker();
  batch();
  await until(async () => (await mock.waiting()) === 8);
  const [{ number }] = await mock.take(1);
  await mock.send({ kind: 'holding', units: [number], appetite: 25 });
  await mock.send({ kind: 'solved', unit: number, solutions: errorsFor(64, 'not tried') });
  await until(async () => (await mock.waiting()) >= 108);
  expect(await mock.waiting()).toBe(108);
});

test('the memory of Redis does not grow with the rows', async () => {
  const { worker, batch, redis } = await cluster(p3pTable(40_000));
  const memory = async (name) => Number(new RegExp(`${name}:(\\d+)`).exec(await redis.info('memory'))[1]);
  const before = await memory('used_memory');
  await worker();
  expect(await batch().ended).toBe(0);
  // The solutions take 36 MB even when packed.
  expect((await memory('used_memory_peak')) - before).toBeLessThan(2 ** 24);
  expect(await redis.keys('*')).toEqual([]);
});

test.each(['SIGINT', 'SIGTERM'])(
  '%s leaves nothing in Redis, not even when the workers finish',
  async (signal) => {
    const { worker, batch, redis, cwd } = await cluster(p3pTable(100_000));
    const [own, run] = [await worker(), batch()];
    await hasWritten(cwd, 10_000);
    expect(await redis.keys('*')).not.toEqual([]);
    run.kill(signal);
    expect(await run.ended).toBe(signal);
    own.kill('SIGTERM');
    expect([await own.ended, await redis.keys('*')]).toEqual([0, []]);
  },
);

test('a killed coordinator leaves only keys that expire, and --resume finishes its rows', async () => {
  const { worker, batch, redis, cwd, lines, differences } = await cluster(p3pTable(12_000));
  await worker();
  const run = batch();
  await hasWritten(cwd, 1_000_000);
  run.kill('SIGKILL');
  await run.ended;
  const lives = await Promise.all((await redis.keys('*')).map((key) => redis.pttl(key)));
  expect([lives.length > 0, lives.includes(-1), lines().length < 12_000]).toEqual([true, false, true]);
  expect(await batch('--resume').ended).toBe(0);
  // The rest of a broken unit may be so few paths that they begin in doubles.
  const answers = (line) => line?.replace(/"finishedIn":\{.*?\}/, '');
  expect(differences().filter(([local, queued]) => answers(local) !== answers(queued))).toEqual([]);
});

test.each([
  ['empty', false],
  ['from an earlier snapshot', true],
])('when Redis restarts %s, the batch goes on', async (_, isSaved) => {
  const { worker, batch, differences, redis, server, startRedis, cwd } = await cluster(p3pTable(20_000));
  await worker();
  const run = batch();
  await hasWritten(cwd, 10_000);
  if (isSaved) await redis.save();
  await hasWritten(cwd, 3_000_000);
  server.kill('SIGKILL');
  await run.says(/has gone; waiting for it/);
  await startRedis();
  expect([await run.ended, differences(), await redis.keys('*')]).toEqual([0, [], []]);
});

test('a faulty worker is named, with its cause, and another takes its rows', async () => {
  const { worker, batch, differences } = await cluster(p3pTable(3_000));
  const [faulty, slow] = await Promise.all([worker('--max-unknowns', '1'), worker()]);
  slow.kill('SIGSTOP');
  const run = batch();
  // So often would it end the batch if it were the only one.
  await faulty.says(/(A job failed.*){3}/s);
  slow.kill('SIGCONT');
  expect([await run.ended, differences()]).toEqual([0, []]);
  expect(run.said).toMatch(new RegExp(`^warning: The worker ${faulty.name} failed.*--max-unknowns[^\n]*\n$`));
});

test('rows that fail on every worker end the batch, with the cause', async () => {
  const { worker, batch, redis } = await cluster(p3pTable(100));
  await worker('--max-unknowns', '1');
  const run = batch();
  expect([await run.ended, await redis.keys('*')]).toEqual([1, []]);
  expect(run.said).toMatch(/no worker could solve some rows.*--max-unknowns/);
});

test.each([
  ['rows', errorsFor(1, 'wrong'), /does not fit the rows/],
  ['unknowns', errorsFor(64, 'wrong', ['x', 'y']), /finds other unknowns/],
])('an answer for other %s than were asked is not written', async (_, solutions, cause) => {
  const { mockWorker, worker, batch, differences } = await cluster(p3pTable(100));
  const [mock, run] = [await mockWorker(), batch()];
  const [{ number }] = await mock.take(1);
  await mock.send({ kind: 'solved', unit: number, solutions });
  await run.says(new RegExp(`The worker mock failed.*${cause.source}`));
  await worker();
  expect([await run.ended, differences()]).toEqual([0, []]);
});

test('a Redis that is out of memory is an error, not a wait', async () => {
  const { batch, redis } = await cluster(p3pTable(100));
  await redis.config('SET', 'maxmemory', '1');
  const run = batch();
  expect([await run.ended, run.said]).toEqual([1, expect.stringMatching(/Redis refuses the queue: OOM/)]);
});

test('without Redis the exit is 1, and a password is not shown', async () => {
  const { status, stderr } = khovanskii([
    'worker',
    '--queue',
    `redis://:secret@127.0.0.1:${await freePort()}`,
  ]);
  expect([status, /cannot reach Redis/.test(stderr), stderr.includes('secret')]).toEqual([1, true, false]);
});

test('a server with a password serves a batch in the database that is named', async () => {
  const { worker, batch, differences, redis, url } = await cluster(p3pTable(1_000));
  await redis.config('SET', 'requirepass', 'sé@cret');
  const queue = ['--queue', `${url.replace('//', `//:${encodeURIComponent('sé@cret')}@`)}/3`];
  await worker(...queue);
  expect([await batch(...queue).ended, differences()]).toEqual([0, []]);
});

test('a plot and a NumPy file are those of a local run', async () => {
  const table = ['a', ...range(3_000).map((k) => k / 8 - 20), ''].join('\n');
  const { worker, batch, differences, cwd } = await cluster(table, 'parameters a; x^3 - x = a');
  await worker();
  expect([await batch('--plot', 'queued.svg').ended, differences('--plot', 'local.svg')]).toEqual([0, []]);
  expect(readFileSync(join(cwd, 'queued.svg'), 'utf8')).toBe(readFileSync(join(cwd, 'local.svg'), 'utf8'));
  expect([await batch('--format', 'npy').ended, differences('--format', 'npy')]).toEqual([0, []]);
  expect(readFileSync(join(cwd, 'out')).equals(readFileSync(join(cwd, 'local')))).toBe(true);
});

test.each([100, 50_000])('a full disk ends a batch of %i rows, with the cause', async (rowCount) => {
  const { worker, batch, redis } = await cluster(p3pTable(rowCount));
  await worker();
  const run = batch('-o', '/dev/full');
  expect([await run.ended, run.said, await redis.keys('*')]).toEqual([
    1,
    expect.stringMatching(/cannot write \/dev\/full: no space left/),
    [],
  ]);
});
