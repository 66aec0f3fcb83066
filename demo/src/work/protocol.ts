// What the page and its workers say to each other.
import type { Context } from './context.ts';
import type { TASKS } from './tasks.ts';

type Tasks = typeof TASKS;

export type TaskName = keyof Tasks;
export type InputOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type NewsOf<Name extends TaskName> =
  Parameters<Tasks[Name]>[1] extends Context<infer News> ? News : never;

export interface Fault {
  readonly message: string;
  /** In the problem's text, counted from 1. Columns count code points. */
  readonly place?: { readonly line: number; readonly column: number };
  /** The problem is sound, but is one for the view of components. */
  readonly hasCurves?: boolean;
}

export type Request =
  | { readonly kind: 'start'; readonly id: number; readonly task: TaskName; readonly input: unknown }
  | { readonly kind: 'cancel'; readonly id: number };

export type Reply =
  | { readonly kind: 'ready' }
  | { readonly kind: 'news'; readonly id: number; readonly news: unknown }
  | { readonly kind: 'done'; readonly id: number; readonly output: unknown }
  | { readonly kind: 'failed'; readonly id: number; readonly fault: Fault };
