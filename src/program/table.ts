import {
  type Cell,
  encodedTerm,
  FIRST_CELLS,
  type Layout,
  TERMS_PER_LEVEL,
} from '../../shaders/team-evaluation.ts';
import { Op, type Program, rowLength } from './program.ts';
import { type Sum, sumsOf, type Term, UNIT, type Value } from './sums.ts';

/** A program as data for shaders/team-evaluation.ts. */
export interface Table {
  readonly layout: Layout;
  /** For each level and each lane, its terms, of two words each. */
  readonly terms: Uint32Array;
}

/** A term, the place that it has in the table, and the sum that it finishes. */
interface Entry {
  readonly term: Term;
  readonly place: number;
  readonly finishes?: Sum;
}

/** Schedules a program for a team of so many lanes. */
export function tableOf(program: Program, teamSize: number): Table {
  const { ops, a, unknownCount: n, rateCount } = program;
  const sums = sumsOf(program);
  const levels = levelsOf(sums, teamSize);
  const { registers, registerCount } = registersOf(levels);
  // What is read most comes first, where workgroup memory is sure to hold it.
  const firstRegister = FIRST_CELLS.unknowns + n;
  const matrix = firstRegister + registerCount;
  const decays = matrix + n * rowLength(program);
  const rates = decays + (ops.includes(Op.Decay) ? rateCount : 0);
  const layout = { levelCount: levels.length, matrix, decays, rates, coefficients: rates + rateCount };

  const inputs: Record<number, Cell> = {
    [Op.Unknown]: FIRST_CELLS.unknowns,
    [Op.Time]: FIRST_CELLS.time,
    [Op.Shared]: layout.coefficients,
    [Op.Rate]: rates,
    [Op.Decay]: decays,
  };
  const cellOf = (value: Value): Cell => {
    if (value === UNIT) return FIRST_CELLS.one;
    return value < ops.length ? inputs[ops[value]] + a[value] : firstRegister + registers[value];
  };
  const targetOf = ({ value, output }: Sum): Cell =>
    output === undefined
      ? cellOf(value)
      : matrix + (output % rowLength(program)) * n + Math.floor(output / rowLength(program));
  const levelWords = 2 * teamSize * TERMS_PER_LEVEL;
  const terms = new Uint32Array(levels.length * levelWords);
  for (const [level, entries] of levels.entries()) {
    for (const { term, place, finishes } of entries) {
      const words = encodedTerm(term.factors.map(cellOf), term.isNegative, finishes && targetOf(finishes));
      terms.set(words, level * levelWords + 2 * place);
    }
  }
  return { layout, terms };
}

/**
 * A free lane takes the earliest sum whose factors were finished in earlier levels, and keeps it to its end.
 * To follow the program's order keeps few values alive.
 */
function levelsOf(sums: readonly Sum[], teamSize: number): Entry[][] {
  const tasks = sums.map((sum) => ({
    sum,
    order: Math.max(...sum.terms.map(({ node }) => node)),
    awaited: 0,
    done: 0,
  }));
  type Task = (typeof tasks)[number];
  const users = new Map(sums.map(({ value }) => [value, [] as Task[]]));
  for (const task of tasks) {
    for (const { factors } of task.sum.terms)
      for (const factor of factors) if (users.get(factor)?.push(task)) task.awaited++;
  }

  const ready = tasks.filter(({ awaited }) => awaited === 0);
  const lanes = new Array<Task | undefined>(teamSize);
  const levels: Entry[][] = [];
  while (ready.length > 0 || lanes.some(Boolean)) {
    ready.sort((first, second) => second.order - first.order);
    const entries: Entry[] = [];
    for (let turn = 0; turn < TERMS_PER_LEVEL; turn++) {
      for (let lane = 0; lane < teamSize; lane++) {
        const task = lanes[lane] ?? ready.pop();
        if (!task) continue;
        const term = task.sum.terms[task.done++];
        const isLast = task.done === task.sum.terms.length;
        lanes[lane] = isLast ? undefined : task;
        entries.push({ term, place: lane * TERMS_PER_LEVEL + turn, finishes: isLast ? task.sum : undefined });
      }
    }
    for (const { finishes } of entries)
      for (const user of (finishes && users.get(finishes.value)) ?? [])
        if (--user.awaited === 0) ready.push(user);
    levels.push(entries);
  }
  return levels;
}

/** A register for each sum that is no output. It is free again in the level after its last use. */
function registersOf(levels: readonly Entry[][]): {
  registers: Record<Value, number>;
  registerCount: number;
} {
  const lastUses = new Map<Value, Entry>();
  for (const entry of levels.flat()) for (const factor of entry.term.factors) lastUses.set(factor, entry);
  const registers: Record<Value, number> = {};
  const free: number[] = [];
  let registerCount = 0;
  for (const entries of levels) {
    free.sort((first, second) => second - first);
    for (const { finishes } of entries)
      if (finishes && finishes.output === undefined)
        registers[finishes.value] = free.pop() ?? registerCount++;
    for (const entry of entries) {
      for (const factor of new Set(entry.term.factors))
        if (factor in registers && lastUses.get(factor) === entry) free.push(registers[factor]);
    }
  }
  return { registers, registerCount };
}
