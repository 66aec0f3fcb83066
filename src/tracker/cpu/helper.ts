// Both ends of the conversation with a thread that finishes paths.
import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import type { EndTable } from '../end-table.ts';
import { isRoot, type Outcome } from '../ends.ts';
import { type BigPath, BigTracker } from '../mp/big-tracker.ts';
import type { Course, Plan } from '../plan.ts';
import { PLACE } from '../starts.ts';
import { BlockFinisher, type BlockWork } from './block-finisher.ts';
import type { Helper } from './finishing.ts';
import { packEnds, unpackEnds } from './packing.ts';

type Work = BlockWork | ({ readonly path: BigPath; readonly mostBits: number } & Pick<Plan, 'exactRates'>);

/** Left out, the course is that of the last task. */
export type Task = Work & { readonly course?: Course };

export interface Reply {
  readonly id: number;
  /** Left out, the task has failed. */
  readonly result?: Float64Array<ArrayBuffer>[] | Outcome;
}

export function serve(reply: (reply: Reply, transfer: ArrayBuffer[]) => void): (task: Task) => void {
  let course: Course;
  let count = 0;
  return (task) => {
    const id = count++;
    course = task.course ?? course;
    if ('path' in task) {
      new BigTracker({ ...course, exactRates: task.exactRates }, task.mostBits, () => undefined)
        .endOf(task.path)
        .then(
          (result) => reply({ id, result }, []),
          () => reply({ id }, []),
        );
      return;
    }
    const finisher = new BlockFinisher(course, task);
    finisher.takeFirstRung();
    for (const slot of finisher.refineArrivals()) finisher.finish(slot);
    const result = packEnds(finisher.ends);
    reply(
      { id, result },
      result.map(({ buffer }) => buffer),
    );
  };
}

/** Both ends number the tasks in the order in which they are sent. */
export class ThreadHelper implements Helper {
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: unknown): void }
  >();
  private count = 0;
  private stages?: Course['stages'];
  private fault?: unknown;

  constructor(
    private readonly send: (task: Task) => void,
    private readonly onBusy: (isBusy: boolean) => void = () => {},
  ) {}

  async finish(course: Course, work: BlockWork): Promise<EndTable> {
    const { unknownCount, places } = work.starts;
    const packed = (await this.ask(course, work)) as Float64Array<ArrayBuffer>[];
    return unpackEnds(packed, unknownCount, places.length / PLACE.width);
  }

  async decide(plan: Plan, path: BigPath, mostBits: number): Promise<Outcome> {
    const outcome = (await this.ask(plan, { path, mostBits, exactRates: plan.exactRates })) as Outcome;
    if (!isRoot(outcome) || !outcome.big) return outcome;
    // Objects lose their classes on the way.
    const coordinates = outcome.big.coordinates.map(({ re, im, exponent }) =>
      BigComplex.of(re, im, exponent),
    );
    return { ...outcome, big: { ...outcome.big, coordinates } };
  }

  receive({ id, result }: Reply): void {
    if (result) this.waiting.get(id)?.resolve(result);
    else this.waiting.get(id)?.reject(new Error('a task has failed'));
    this.waiting.delete(id);
    this.onBusy(this.waiting.size > 0);
  }

  fail(error: unknown): void {
    this.fault = error;
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }

  private ask({ stages, target, degree }: Course, work: Work): Promise<unknown> {
    if (this.fault) return Promise.reject(this.fault);
    this.send({ ...work, course: stages === this.stages ? undefined : { stages, target, degree } });
    this.stages = stages;
    this.onBusy(true);
    return new Promise((resolve, reject) => this.waiting.set(this.count++, { resolve, reject }));
  }
}
