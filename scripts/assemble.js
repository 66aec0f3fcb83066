// Compiles assembly/ into a module of JavaScript, so that the bundle holds it like any other.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const options = '-O3 --runtime stub --enable simd --noAssert --use abort= --outFile binary.wasm'.split(' ');
const { error } = await asc.main(['assembly/index.ts', ...options], {
  stderr: process.stderr,
  writeFile(_, bytes) {
    mkdirSync('dist/assembly', { recursive: true });
    writeFileSync(
      'dist/assembly/binary.js',
      `export const BINARY = '${Buffer.from(bytes).toString('base64')}';\n`,
    );
  },
});
if (error) throw error;
