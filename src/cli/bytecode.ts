// V8 checks saved bytecode only against its own version, its flags and the length of the source. It crashes on that of
// another build of Node and on damaged bytes, and runs that of an older source. So the file also holds who made it, the
// source, and the bytecode twice: to compare copies takes less time than to load a module that hashes.
import { readFileSync, statSync, writeFileSync } from 'node:fs';

/** Two builds of one version of Node differ in their configuration or their executable. */
function nodeBuild(): Buffer {
  const { size, mtimeMs } = statSync(process.execPath);
  return Buffer.from(JSON.stringify([process.versions, process.config, size, mtimeMs]));
}

export function saveBytecode(file: string, source: Buffer, bytecode: Buffer): void {
  writeFileSync(file, Buffer.concat([nodeBuild(), source, bytecode, bytecode]));
}

/** Undefined unless it is whole, and this very Node made it from this very source. */
export function savedBytecode(file: string, source: Buffer): Buffer | undefined {
  try {
    let rest = readFileSync(file);
    for (const origin of [nodeBuild(), source]) {
      if (!origin.equals(rest.subarray(0, origin.length))) return undefined;
      rest = rest.subarray(origin.length);
    }
    const bytecode = rest.subarray(0, rest.length >> 1);
    return bytecode.length > 0 && bytecode.equals(rest.subarray(bytecode.length)) ? bytecode : undefined;
  } catch {
    // The source alone will do.
    return undefined;
  }
}
