import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { DeviceError } from '../../errors.ts';
import { type Account, charge } from '../../stopwatch.ts';
import type { AdapterFacts, Gpu, Job, JobOptions, WideJob } from '../../tracker/gpu/gpu.ts';
import type { AdapterList } from '../adapter-choice.ts';
import type { Answer, Reply, Request } from './gpu-messages.ts';

interface Waiting {
  readonly resolve: (answer: Answer) => void;
  readonly reject: (reason: unknown) => void;
  readonly onRound?: JobOptions['onRound'];
}

/** A device in gpu-process.ts. While it is idle it does not keep this process alive. */
export class RemoteGpu implements Gpu {
  adapter!: AdapterFacts;
  usable = true;
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, Waiting>();
  private readonly onExit = (): void => this.close();
  private lastId = 0;

  private constructor() {
    this.child = fork(createRequire(import.meta.url).resolve('#gpu-process'), {
      env: {
        // Without this Mesa looks for a display.
        EGL_PLATFORM: 'surfaceless',
        // Without this glibc keeps the memory of freed buffers.
        MALLOC_MMAP_THRESHOLD_: String(2 ** 17),
        ...process.env,
        // Node reads them as it starts, and this process has no use for them.
        NODE_EXTRA_CA_CERTS: undefined,
      },
      // The process runs little JavaScript, and keeps few objects.
      execArgv: ['--expose-gc', '--jitless', '--max-semi-space-size=1', '--single-threaded-gc'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', process.env.KHOVANSKII_DEBUG ? 'inherit' : 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: Reply) => this.receive(reply));
    this.child.on('error', (error) => this.close(error.message));
    this.child.on('exit', (code, signal) =>
      this.close(`the GPU process ended (${signal ?? `exit code ${code}`})`),
    );
    process.on('exit', this.onExit);
  }

  static async open(choice: string, rank: number): Promise<RemoteGpu> {
    const gpu = new RemoteGpu();
    try {
      gpu.adapter = (await gpu.ask({ kind: 'open', id: 0, choice, rank })) as AdapterFacts;
      return gpu;
    } catch (error) {
      gpu.close();
      throw error;
    }
  }

  static list(choice: string): Promise<AdapterList['adapters']> {
    return RemoteGpu.askOnce({ kind: 'list', id: 0, choice }) as Promise<AdapterList['adapters']>;
  }

  static count(choice: string): Promise<number> {
    return RemoteGpu.askOnce({ kind: 'count', id: 0, choice }) as Promise<number>;
  }

  private static async askOnce(request: Request): Promise<Answer> {
    const gpu = new RemoteGpu();
    try {
      return await gpu.ask(request);
    } finally {
      gpu.close();
    }
  }

  async run(job: Job | WideJob, { signal, onRound }: JobOptions = {}): Promise<Float32Array<ArrayBuffer>> {
    signal?.throwIfAborted();
    const id = ++this.lastId;
    const cancel = (): void => {
      if (this.usable) this.child.send({ kind: 'cancel', id });
      this.settle(id)?.reject(signal?.reason);
    };
    signal?.addEventListener('abort', cancel);
    try {
      return (await this.ask({ kind: 'run', id, job }, onRound)) as Float32Array<ArrayBuffer>;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  close(cause = 'the device was closed'): void {
    this.usable = false;
    this.child.kill('SIGKILL');
    process.off('exit', this.onExit);
    for (const id of this.waiting.keys()) this.settle(id)?.reject(new DeviceError(cause));
  }

  private ask(request: Request, onRound?: JobOptions['onRound']): Promise<Answer> {
    if (!this.usable) return Promise.reject(new DeviceError('the device is lost'));
    return new Promise((resolve, reject) => {
      this.waiting.set(request.id, { resolve, reject, onRound });
      this.child.ref();
      this.child.channel?.ref();
      this.child.send(request);
    });
  }

  private receive(reply: Reply): void {
    if (reply.kind === 'answer') {
      for (const [account, amount] of Object.entries(reply.times)) charge(account as Account, amount);
      this.settle(reply.id)?.resolve(reply.answer);
    } else if (reply.kind === 'failure') {
      this.settle(reply.id)?.reject(new DeviceError(reply.message));
      if (reply.isLost) this.close(reply.message);
    } else {
      try {
        this.waiting.get(reply.id)?.onRound?.(reply.ended, reply.film);
      } catch (error) {
        this.settle(reply.id)?.reject(error);
      }
    }
  }

  private settle(id: number): Waiting | undefined {
    const waiting = this.waiting.get(id);
    this.waiting.delete(id);
    if (this.waiting.size === 0) {
      this.child.unref();
      this.child.channel?.unref();
    }
    return waiting;
  }
}
