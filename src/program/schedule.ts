// A program in the form that is quickest to interpret: without what its data make trivial, with products joined to the
// sums that take them, and in long runs of one operation, so that the processor need not guess what comes next.
import {
  type Instance,
  type Node,
  Op,
  operandCount,
  realNodes,
  SLOT_SIZE,
  valueNode,
  ZERO,
} from './program.ts';

/** What an instruction makes of its cells a, b and c. In those `ByReal`, b is real. */
export const Operation = {
  /** a b */
  Product: 0,
  /** c + a b */
  AddProduct: 1,
  /** c - a b */
  SubtractProduct: 2,
  ProductByReal: 3,
  AddProductByReal: 4,
  SubtractProductByReal: 5,
  /** c + a */
  Add: 6,
  /** c - a */
  Subtract: 7,
  /** exp(-a b), of real numbers. Decays are inputs of a schedule, so it has none of these itself. */
  Decay: 8,
} as const;

/** Further operations, for those who demand them. They have two more cells, d and e. In those `ByReal`, b and e are real. */
export const PairOperation = {
  /** a b + d e */
  TwoProducts: 9,
  /** c + a b + d e */
  AddTwoProducts: 10,
  TwoProductsByReal: 12,
  AddTwoProductsByReal: 13,
} as const;

/** Instructions of one operation. Each is four cells, or six: its result, a, b and c, and perhaps d and e. */
export interface Run {
  readonly operation: number;
  readonly cells: number[];
}

/** The first cells. After the unknowns come the rates, their decays, and the shared data. */
export const Cell = { Zero: 0, One: 1, Time: 2, Unknowns: 3 } as const;

export interface Demand {
  /** Otherwise they are all zero. */
  readonly hasRates: boolean;
  /** The outputs are the values of the equations, not their whole rows. */
  readonly valuesOnly?: boolean;
  /** The unknowns from this one on are given later than the others, and what depends on them is a fourth phase. */
  readonly firstLate?: number;
  /** The schedule may have `PairOperation`s. */
  readonly joinsPairs?: boolean;
}

export interface Schedule {
  /** What depends on the shared data alone, what on the time and the rates too, and what on the unknowns. */
  readonly phases: readonly (readonly Run[])[];
  /** The cell of each output that was demanded. */
  readonly outputs: Int32Array;
  readonly firstRate: number;
  readonly firstDecay: number;
  readonly firstShared: number;
  readonly cellCount: number;
}

const [ONCE, EACH_TIME, EACH_POINT, LATE] = [0, 1, 2, 3];
/** An instruction moves forward by no more runs than this, so that results are used while they are in the cache. */
const OPEN_RUNS = 64;
const NO_MORE: readonly number[] = [];
const BY_REAL = Operation.ProductByReal - Operation.Product;

/** Until cells are given out, an instruction's result is named by its index, counted on from the inputs. */
interface Instruction {
  operation: number;
  a: number;
  b: number;
  c: number;
  /** The d and e of a pair. */
  more: readonly number[];
  readonly phase: number;
}

const known = new WeakMap<Instance, Map<string, Schedule>>();

/** Several precisions ask for the same one. */
export function scheduleOf(instance: Instance, demand: Demand): Schedule {
  const own = known.get(instance) ?? new Map<string, Schedule>();
  const key = `${demand.hasRates && instance.program.rateCount > 0} ${demand.valuesOnly === true} ${demand.firstLate} ${demand.joinsPairs}`;
  const schedule = own.get(key) ?? newSchedule(instance, demand);
  known.set(instance, own.set(key, schedule));
  return schedule;
}

function newSchedule(instance: Instance, demand: Demand): Schedule {
  const { unknownCount, rateCount, sharedCount } = instance.program;
  const firstRate = Cell.Unknowns + unknownCount;
  const firstDecay = firstRate + rateCount;
  const firstShared = firstDecay + rateCount;
  const inputCount = firstShared + sharedCount;
  const { instructions, outputs } = simplified(instance, demand, firstRate, firstShared);
  const uses = new Int32Array(inputCount + instructions.length);
  for (const output of outputs) uses[output] += 2;
  for (let index = instructions.length - 1; index >= 0; index--) {
    const { a, b, c } = instructions[index];
    if (uses[inputCount + index] > 0) for (const operand of [a, b, c]) uses[operand]++;
  }
  joinProducts(instructions, uses, inputCount);
  if (demand.joinsPairs) joinPairs(instructions, uses, inputCount);

  const cells = uses.map((_, value) => value);
  const free: number[] = [];
  let cellCount = inputCount;
  const phases = [ONCE, EACH_TIME, EACH_POINT, ...(demand.firstLate === undefined ? [] : [LATE])].map(
    (phase) =>
      inRuns(instructions, uses, inputCount, phase).map((run) => {
        const own: number[] = [];
        for (const index of run) {
          const { a, b, c, more } = instructions[index];
          const operands = more === NO_MORE ? [a, b, c] : [a, b, c, more[0], more[1]];
          // What an earlier phase has left is needed again, so its cell is never free.
          for (const operand of operands)
            if (instructions[operand - inputCount]?.phase === phase && --uses[operand] === 0)
              free.push(cells[operand]);
          cells[inputCount + index] = free.pop() ?? cellCount++;
          own.push(cells[inputCount + index]);
          for (const operand of operands) own.push(cells[operand]);
        }
        return { operation: instructions[run[0]].operation, cells: own };
      }),
  );
  return {
    phases,
    outputs: outputs.map((value) => cells[value]),
    firstRate,
    firstDecay,
    firstShared,
    cellCount,
  };
}

function simplified(
  { program, data }: Instance,
  { hasRates, valuesOnly, firstLate = program.unknownCount }: Demand,
  firstRate: number,
  firstShared: number,
): { instructions: Instruction[]; outputs: Int32Array } {
  const { ops, a, b, sharedCount, rateCount, equationCount, valueSteps } = program;
  const real = realNodes(program);
  const inputCount = firstShared + sharedCount;
  const instructions: Instruction[] = [];
  const phaseOf = (value: number): number => {
    if (value >= inputCount) return instructions[value - inputCount].phase;
    if (value < Cell.Time || value >= firstShared) return ONCE;
    if (value === Cell.Time || value >= firstRate) return EACH_TIME;
    return value < Cell.Unknowns + firstLate ? EACH_POINT : LATE;
  };
  const emit = (operation: number, x: number, y: number, c: number): number => {
    const phase = Math.max(phaseOf(x), phaseOf(y), phaseOf(c));
    return inputCount + instructions.push({ operation, a: x, b: y, c, more: NO_MORE, phase }) - 1;
  };
  const values = new Int32Array(ops.length);
  const valueFor = (node: Node): number => {
    const [op, first] = [ops[node], a[node]];
    if (operandCount(op) === 0) {
      if (op === Op.Unknown) return Cell.Unknowns + first;
      if (op === Op.Time) return Cell.Time;
      if (op === Op.Shared)
        return data[SLOT_SIZE * first] === 0 && data[SLOT_SIZE * first + 1] === 0
          ? Cell.Zero
          : firstShared + first;
      if (op === Op.Rate) return hasRates ? firstRate + first : Cell.Zero;
      return op === Op.Decay && hasRates ? firstRate + rateCount + first : Cell.One;
    }
    const x = op === Op.Neg ? Cell.Zero : values[first];
    const y = values[op === Op.Neg ? first : b[node]];
    if (op !== Op.Mul) {
      if (y === Cell.Zero || (x === Cell.Zero && op === Op.Add)) return x + y;
      return emit(op === Op.Add ? Operation.Add : Operation.Subtract, y, Cell.Zero, x);
    }
    if (x === Cell.Zero || y === Cell.Zero) return Cell.Zero;
    if (x === Cell.One || y === Cell.One) return x === Cell.One ? y : x;
    if (real[first]) return emit(Operation.ProductByReal, y, x, Cell.Zero);
    return emit(real[b[node]] ? Operation.ProductByReal : Operation.Product, x, y, Cell.Zero);
  };
  for (const node of valuesOnly ? valueSteps : ops.keys()) values[node] = valueFor(node);
  const wanted = valuesOnly
    ? new Int32Array(equationCount).map((_, equation) => valueNode(program, equation))
    : program.outputs;
  return { instructions, outputs: wanted.map((node) => (node === ZERO ? Cell.Zero : values[node])) };
}

/** A product that only one sum takes becomes part of it, and is left with no uses. */
function joinProducts(instructions: Instruction[], uses: Int32Array, inputCount: number): void {
  for (const [index, sum] of instructions.entries()) {
    const isAdd = sum.operation === Operation.Add;
    if (uses[inputCount + index] === 0 || !(isAdd || sum.operation === Operation.Subtract)) continue;
    const joins = (value: number): boolean => {
      const { operation, phase } = instructions[value - inputCount] ?? sum;
      const isProduct = operation === Operation.Product || operation === Operation.ProductByReal;
      return isProduct && phase === sum.phase && uses[value] === 1;
    };
    if (isAdd && !joins(sum.a)) [sum.a, sum.c] = [sum.c, sum.a];
    if (!joins(sum.a)) continue;
    const product = instructions[sum.a - inputCount];
    uses[sum.a] = 0;
    sum.operation =
      (isAdd ? Operation.AddProduct : Operation.SubtractProduct) +
      (product.operation === Operation.Product ? 0 : BY_REAL);
    [sum.a, sum.b] = [product.a, product.b];
  }
}

/** Likewise a product, alone or added to something, becomes part of the one sum that adds another of its kind to it. */
function joinPairs(instructions: Instruction[], uses: Int32Array, inputCount: number): void {
  for (const [index, sum] of instructions.entries()) {
    const { operation, c, phase } = sum;
    if (operation !== Operation.AddProduct && operation !== Operation.AddProductByReal) continue;
    const first = instructions[c - inputCount];
    if (uses[inputCount + index] === 0 || uses[c] !== 1 || first?.phase !== phase) continue;
    if (first.operation !== operation && first.operation !== operation - Operation.AddProduct) continue;
    uses[c] = 0;
    sum.more = [sum.a, sum.b];
    sum.operation = PairOperation.TwoProducts + first.operation;
    [sum.a, sum.b, sum.c] = [first.a, first.b, first.c];
  }
}

/** The indices of a phase's instructions. Each joins the first run of its operation that comes after its operands. */
function inRuns(
  instructions: readonly Instruction[],
  uses: Int32Array,
  inputCount: number,
  phase: number,
): number[][] {
  const runs: number[][] = [];
  const runsOf: number[][] = [];
  const places = new Int32Array(uses.length);
  for (const [index, { operation, a, b, c, more, phase: own }] of instructions.entries()) {
    if (own !== phase || uses[inputCount + index] === 0) continue;
    // A run is carried out in order, so an operand may be in the same one.
    let earliest = Math.max(places[a], places[b], places[c], runs.length - OPEN_RUNS);
    if (more !== NO_MORE) earliest = Math.max(earliest, places[more[0]], places[more[1]]);
    runsOf[operation] ??= [];
    const candidates = runsOf[operation];
    let at = candidates.length;
    while (at > 0 && candidates[at - 1] >= earliest) at--;
    if (at === candidates.length) candidates.push(runs.push([]) - 1);
    runs[candidates[at]].push(index);
    places[inputCount + index] = candidates[at];
  }
  return runs;
}
