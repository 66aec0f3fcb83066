import type { Account } from '../../stopwatch.ts';
import type { AdapterFacts, Job, WideJob } from '../../tracker/gpu/gpu.ts';
import type { AdapterList } from '../adapter-choice.ts';

export type Request = { readonly id: number } & (
  | { readonly kind: 'list' | 'count'; readonly choice: string }
  | { readonly kind: 'open'; readonly choice: string; readonly rank: number }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'run'; readonly job: Job | WideJob }
);

export type Answer = AdapterList['adapters'] | number | AdapterFacts | Float32Array<ArrayBuffer>;

export type Reply = { readonly id: number } & (
  | { readonly kind: 'answer'; readonly answer: Answer; readonly times: Partial<Record<Account, number>> }
  | { readonly kind: 'round'; readonly ended: number; readonly film: Float32Array }
  | { readonly kind: 'failure'; readonly message: string; readonly isLost: boolean }
);
