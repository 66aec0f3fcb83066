// Both ends of the conversation with a thread that finishes paths.
import type { Course } from '../plan.ts';
import { type Helper, type Manner, trackerFor } from './finishing.ts';
import { firstRungFor } from './first-rung.ts';
import { packEnds, unpackPaths } from './packing.ts';

export interface Task {
  /** Left out, it is that of the last task. */
  readonly course?: Course;
  readonly paths: Float64Array<ArrayBuffer>;
  readonly manner: Manner;
}

export function serve(reply: (ends: Float64Array, transfer: ArrayBuffer[]) => void): (task: Task) => void {
  let current: Course;
  return ({ course = current, paths, manner }) => {
    current = course;
    const [tracker, n] = [trackerFor(course), course.target.program.unknownCount];
    const block = unpackPaths(paths, n);
    if (manner.inSingles) firstRungFor(course).advance(block);
    const ends = packEnds(block.map((path) => tracker.finish(path, manner.care, manner.resolution)));
    reply(ends, [ends.buffer]);
  };
}

/** Replies come in the order of the tasks. */
export class ThreadHelper implements Helper {
  private readonly waiting: { resolve(ends: Float64Array): void; reject(error: unknown): void }[] = [];
  private stages?: Course['stages'];
  private fault?: unknown;

  constructor(
    private readonly send: (task: Task, transfer: ArrayBuffer[]) => void,
    private readonly onBusy: (isBusy: boolean) => void = () => {},
  ) {}

  finish(
    { stages, target, degree }: Course,
    paths: Float64Array<ArrayBuffer>,
    manner: Manner,
  ): Promise<Float64Array> {
    if (this.fault) return Promise.reject(this.fault);
    this.send({ course: stages === this.stages ? undefined : { stages, target, degree }, paths, manner }, [
      paths.buffer,
    ]);
    this.stages = stages;
    this.onBusy(true);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  receive(ends: Float64Array): void {
    this.waiting.shift()?.resolve(ends);
    this.onBusy(this.waiting.length > 0);
  }

  fail(error: unknown): void {
    this.fault = error;
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }
}
