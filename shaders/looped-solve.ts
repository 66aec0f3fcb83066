import { BLOCK, type CellLayout, CHUNK } from '../src/program/table.ts';
import { df64Arithmetic } from './df64.ts';
import { unrolled, wgsl } from './template.ts';

/**
 * `linearise` for large systems, and for df64. It interprets the program, and keeps the matrix in storage, so it
 * compiles quickly at any size. Neighbouring lanes use neighbouring addresses. In df64 only the evaluation has the
 * extra digits, which is where they are lost (Timme, "Mixed precision path tracking for polynomial homotopy continuation").
 */
export function loopedSolve(n: number, extended: boolean): string {
  const eachOfBlock = (body: (row: number) => string, from = 0): string => unrolled(from, BLOCK, body);
  const eachColumn = (body: (column: number) => string, below = n + 2): string => unrolled(0, below, body);
  const padded = Math.ceil((n + 2) / CHUNK) * CHUNK;
  return wgsl`
#if ${extended}
${df64Arithmetic}
alias Number = vec4f;
fn opaqueZero() -> u32 { return round.zero; }
fn widened(a: vec2f) -> Number { return vec4f(a, 0.0, 0.0); }
fn multiplyAdd(a: Number, b: Number, c: Number) -> Number { return addExtended(multiplyExtended(a, b), c); }
#else
alias Number = vec2f;
fn widened(a: vec2f) -> Number { return a; }
fn multiplyAdd(a: Number, b: Number, c: Number) -> Number { return times(a, b) + c; }
#endif

struct Layout {
  ${LAYOUT_FIELDS.map((field) => `${field}: u32,`).join('\n  ')}
}

struct Table {
  at: Layout,
  @align(32) instructions: array<vec2u>,
}

@group(0) @binding(1) var<storage, read_write> cells: array<Number>;
@group(0) @binding(7) var<storage> table: Table;

var<private> at: Layout;

fn loadShared() {
  at = table.at;
}

fn loadOwn() {}

fn addressOf(cell: u32) -> u32 {
  return select(at.matrix + (cell - at.matrix) * round.laneRoom + lane, cell, cell < at.matrix);
}

// The derivatives by the unknowns, the value, the derivative by time, and padding. As in the queue, it moves between
// storage and registers through one end.
alias Row = array<vec2f, ${padded}>;

fn rowAt(matrix: u32, row: u32) -> Row {
  var entries: Row;
  for (var column = 0u; column < ${padded}u + round.zero; column += ${CHUNK}u) {
    let first = addressOf(matrix + row * (N + 2u) + column);
    ${eachColumn((column) => `entries[${column}] = entries[${column + CHUNK}];`, padded - CHUNK)}
    ${eachColumn((k) => `entries[${padded - CHUNK + k}] = cells[first + ${k}u * round.laneRoom].xy;`, CHUNK)}
  }
  return entries;
}

// The padding spills into the next row, which is not written yet.
fn storeReduced(row: u32, given: Row) {
  var entries = given;
  for (var column = 0u; column < ${padded}u + round.zero; column += ${CHUNK}u) {
    let first = addressOf(at.reduced + row * (N + 2u) + column);
    ${eachColumn((k) => `cells[first + ${k}u * round.laneRoom] = widened(entries[${k}]);`, CHUNK)}
    ${eachColumn((column) => `entries[${column}] = entries[${column + CHUNK}];`, padded - CHUNK)}
  }
}

fn evaluate(point: Vector, t: f32) {
  var x = point;
  for (var j = 0u; j < N + round.zero; j++) {
    cells[addressOf(at.unknowns + j)] = widened(x[0]);
    x = Vector(${unrolled(1, n, (j) => `x[${j}], `)}vec2f());
  }
  cells[addressOf(at.time)] = widened(vec2f(t, 0.0));
  let rateCount = at.decays - at.rates;
  for (var k = 0u; k < rateCount; k++) {
    let rate = allRates[pathNumber / round.pathsPerSystem * rateCount + k];
    cells[addressOf(at.rates + k)] = widened(vec2f(rate, 0.0));
    cells[addressOf(at.decays + k)] = widened(vec2f(decay(rate * t), 0.0));
  }
  let count = arrayLength(&table.instructions);
  for (var k = 0u; k < count; k++) {
    let words = table.instructions[k];
    let a = cells[addressOf(words.x >> 16u)] * select(1.0, -1.0, (words.x & 0x8000u) != 0u);
    cells[addressOf(words.x & 0x7fffu)] = multiplyAdd(a, cells[addressOf(words.y & 0xffffu)], cells[addressOf(words.y >> 16u)]);
  }
}

// Takes the multiple of a reduced row that clears its pivot's column.
fn clear(row: ptr<function, Row>, reduced: Row, pivot: u32) {
  var factor = vec2f();
  ${eachColumn((column) => `factor = select(factor, (*row)[${column}], pivot == ${column}u);`, n)}
  ${eachColumn((column) => `(*row)[${column}] -= times(factor, reduced[${column}]);`)}
}

// Scales a row so that its weightiest entry, the pivot, is 1. Columns already cleared have weight 0.
fn choosePivot(row: ptr<function, Row>, weights: ptr<function, Weights>) -> u32 {
  var pivot = 0u;
  var largest = 0.0;
  var entry = vec2f();
  ${eachColumn(
    (column) => `{
    let weighted = size((*row)[${column}]) * (*weights)[${column}];
    pivot = select(pivot, ${column}u, weighted > largest);
    entry = select(entry, (*row)[${column}], weighted > largest);
    largest = max(largest, weighted);
  }`,
    n,
  )}
  let scale = 1.0 / (size(entry) + 1e-30);
  let inverse = reciprocal(entry * scale) * scale;
  ${eachColumn((column) => `(*row)[${column}] = times((*row)[${column}], inverse);`)}
  ${eachColumn((column) => `(*weights)[${column}] = select((*weights)[${column}], 0.0, pivot == ${column}u);`, n)}
  return pivot;
}

// A few rows at a time stay in registers while the reduced rows pass by, so storage is read seldom. Pivots are chosen
// within rows, which needs no swaps.
fn eliminate(given: Weights) {
  var weights = given;
  for (var first = 0u; first < N; first += ${BLOCK}u) {
    ${eachOfBlock((k) => `var row${k}: Row;`)}
    for (var k = 0u; k < ${BLOCK}u + round.zero; k++) {
      ${eachOfBlock((k) => `row${k - 1} = row${k};`, 1)}
      row${BLOCK - 1} = rowAt(at.matrix, first + k);
    }
    for (var earlier = 0u; earlier < first + ${BLOCK}u; earlier++) {
      var reduced = rowAt(at.reduced, earlier);
      var pivot = u32(cells[addressOf(at.pivots + earlier)].x);
      // Once the earlier rows are through, the block's own take their turns, and the rest move up.
      for (var once = first; once <= earlier; once += ${BLOCK}u) {
        reduced = row0;
        pivot = choosePivot(&reduced, &weights);
        cells[addressOf(at.pivots + earlier)] = widened(vec2f(f32(pivot), 0.0));
        storeReduced(earlier, reduced);
        ${eachOfBlock((k) => `row${k - 1} = row${k};`, 1)}
        row${BLOCK - 1} = Row();
      }
      ${eachOfBlock((k) => `clear(&row${k}, reduced, pivot);`)}
    }
  }
}

fn linearise(x: Vector, t: f32, weights: Weights) -> Linearisation {
  evaluate(x, t);
  eliminate(weights);
  var result: Linearisation;
  for (var done = 0u; done < N + round.zero; done++) {
    let row = rowAt(at.reduced, N - 1u - done);
    let pivot = u32(cells[addressOf(at.pivots + N - 1u - done)].x);
    var correction = -row[N];
    var tangent = -row[N + 1u];
    ${eachColumn((column) => `correction -= times(row[${column}], result.correction[${column}]); tangent -= times(row[${column}], result.tangent[${column}]);`, n)}
    ${eachColumn((column) => ['correction', 'tangent'].map((part) => `result.${part}[${column}] = select(result.${part}[${column}], ${part}, pivot == ${column}u);`).join(' '), n)}
  }
  return result;
}`;
}

/** In the order of the words that the table begins with. Its instructions begin at word 8. */
export const LAYOUT_FIELDS: readonly (keyof CellLayout)[] = [
  'matrix',
  'reduced',
  'pivots',
  'unknowns',
  'time',
  'rates',
  'decays',
  'registers',
];
