// The command and all threads are one bundle, so that they start from its bytecode.
import { CPU_THREAD, OUTPUT_THREAD } from '../platform/node/threads.ts';

const [, , role] = process.argv;
if (role === CPU_THREAD) void import('../platform/node/cpu-thread.ts');
else if (role === OUTPUT_THREAD) void import('./output-thread.ts').then(({ serveOutput }) => serveOutput());
else void import('./main.ts');
