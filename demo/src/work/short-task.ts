import { Lane } from './lane.ts';
import type { InputOf, OutputOf, TaskName } from './protocol.ts';

const lane = new Lane();
let last: Promise<unknown> = Promise.resolve();

/** A short task that nobody cancels. Such tasks wait their turn. */
export function shortTask<Name extends TaskName>(task: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  const output = last.then(
    () =>
      new Promise<OutputOf<Name>>((resolve, reject) =>
        lane.start(task, input, {
          news() {},
          done: (value) => resolve(value as OutputOf<Name>),
          failed: ({ message }) => reject(new Error(message)),
        }),
      ),
  );
  last = output.catch(() => {});
  return output;
}
