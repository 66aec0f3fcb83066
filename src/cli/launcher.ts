// Runs the bundle from V8's bytecode, which the build saves. Compiling would take longer than a small solve.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { saveBytecode, savedBytecode } from './bytecode.ts';

/** A bundle asks for all its modules at once. Most runs need few of these, so they load when first used. */
const DEFERRED =
  /^(csv-parse|read-excel-file|node:(child_process|crypto|fs\/promises|http|perf_hooks|stream|timers|worker_threads))\b/;

const filename = join(__dirname, 'program.cjs');
const bytecodeFile = join(__dirname, 'program.bytecode');
const source = readFileSync(filename);
export const script = new Script(source.toString(), {
  filename,
  cachedData: savedBytecode(bytecodeFile, source),
});

/** Saves all that V8 has compiled so far. */
export function save(): void {
  saveBytecode(bytecodeFile, source, script.createCachedData());
}

const load = createRequire(filename);
const loadLazily = (name: string): unknown =>
  DEFERRED.test(name) ? new Proxy({}, { get: (_, key) => load(name)[key] }) : load(name);
script.runInThisContext()(loadLazily, filename);
