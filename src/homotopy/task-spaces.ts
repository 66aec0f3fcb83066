import { type CountedSpaces, countedSpaces } from './counted-spaces.ts';
import { type Guess, guessedGroups } from './guessed-spaces.ts';
import type { Task } from './method.ts';
import { declaredGroups, type Group, sectionEquations, withoutBaseLocus } from './spaces.ts';

const known = new WeakMap<Task, TaskSpaces>();

export function spacesFor(task: Task): TaskSpaces {
  const spaces = known.get(task) ?? new TaskSpaces(task);
  known.set(task, spaces);
  return spaces;
}

/** What several methods ask about the spaces of a task. Each search is made once, with the work of the first to ask. */
class TaskSpaces {
  private groups?: Promise<Group[] | undefined>;
  private guesses?: Guess[];
  private count?: Promise<CountedSpaces | 'unfit' | undefined>;

  constructor(private readonly task: Task) {}

  /** Undefined if no equation lies in a declared space. */
  declared(): Promise<Group[] | undefined> {
    const { task } = this;
    this.groups ??= (async () => {
      const groups = task.system.projective ? [] : declaredGroups(await sectionEquations(task));
      return groups.some((group) => group.declared) ? groups : undefined;
    })();
    return this.groups;
  }

  async guessed(work: number): Promise<Guess[]> {
    const { system, square, budget } = this.task;
    if (this.guesses) return this.guesses;
    const guesses: Guess[] = [];
    const varied = system.equations.length === square.length ? system.varied : undefined;
    if (!system.projective && system.variety.length === 0)
      await budget.attempt(work, (share) => {
        for (const guess of guessedGroups(square, varied, share)) guesses.push(guess);
      });
    this.guesses = guesses;
    return guesses;
  }

  /** `countedSpaces` of the declared ones, which there must be. */
  async search(work: number): Promise<CountedSpaces | 'unfit' | undefined> {
    const groups = withoutBaseLocus((await this.declared()) as Group[], this.task.options.baseLocus);
    this.count ??= countedSpaces(groups, work, this.task);
    return this.count;
  }

  async counted(work: number): Promise<CountedSpaces | undefined> {
    const found = await this.search(work);
    return typeof found === 'object' ? found : undefined;
  }
}
