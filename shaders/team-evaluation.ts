import { wgsl } from './template.ts';

/** The number of a value. A path's own come first, and then the coefficients that all paths share. */
export type Cell = number;

export const FIRST_CELLS = { zero: 0, one: 1, time: 2, unknowns: 3 } as const;
/** Each lane takes so many between two barriers. */
export const TERMS_PER_LEVEL = 4;

/** The table begins with these, padded to `LAYOUT_WORDS`. All but the first are cells. The matrix is kept by columns. */
export const LAYOUT_FIELDS = ['levelCount', 'matrix', 'decays', 'rates', 'coefficients'] as const;
export const LAYOUT_WORDS = 8;
export type Layout = Readonly<Record<(typeof LAYOUT_FIELDS)[number], number>>;

/**
 * A lane adds the product to its sum. With a target, it then stores the sum and begins the next. Zeros do nothing.
 * Each word has a factor in its low 20 bits, and then half of the target. The last bit is the sign.
 */
export function encodedTerm(factors: readonly Cell[], isNegative: boolean, target: Cell = 0): number[] {
  return [
    Math.min(...factors) | ((target & 0x3ff) << 20),
    Math.max(...factors) | ((target >> 10) << 20) | (Number(isNegative) << 31),
  ];
}

/**
 * A team works out the matrix from a table of src/program/table.ts. The first NEAR_CELLS of a path are in workgroup
 * memory, and any others are in storage, after the coefficients.
 */
export function teamEvaluation(overflows: boolean): string {
  return wgsl`
const ONE_CELL = ${FIRST_CELLS.one}u;
const TIME_CELL = ${FIRST_CELLS.time}u;
const FIRST_UNKNOWN = ${FIRST_CELLS.unknowns}u;
const TERM_PAIRS = ${TERMS_PER_LEVEL / 2}u;

struct Layout {
  ${LAYOUT_FIELDS.map((field) => `${field}: u32,`).join('\n  ')}
}

struct Table {
  at: Layout,
  @align(${4 * LAYOUT_WORDS}) terms: array<array<vec4u, TERM_PAIRS>>,
}

@group(0) @binding(1) var<storage, read_write> far: array<Number>;
@group(0) @binding(7) var<storage> table: Table;

var<workgroup> near: array<Number, TEAM_COUNT * NEAR_CELLS>;
var<private> at: Layout;
// What takes a path's own cell to its place in storage.
var<private> farOffset: u32;

fn read(cell: u32) -> Number {
  if cell < min(NEAR_CELLS, at.coefficients) {
    return near[team * NEAR_CELLS + cell];
  }
  return far[select(cell + farOffset, cell - at.coefficients, cell >= at.coefficients)];
}

#if ${overflows}
fn readOwn(cell: u32) -> Number {
  return read(cell);
}

fn write(cell: u32, value: Number) {
  if cell < NEAR_CELLS {
    near[team * NEAR_CELLS + cell] = value;
  } else {
    far[cell + farOffset] = value;
  }
}

fn cellBarrier() {
  workgroupBarrier();
  storageBarrier();
}
#else
fn readOwn(cell: u32) -> Number {
  return near[team * NEAR_CELLS + cell];
}

fn write(cell: u32, value: Number) {
  near[team * NEAR_CELLS + cell] = value;
}

fn cellBarrier() {
  workgroupBarrier();
}
#endif

// Memory begins as zeros, and nothing writes to the entries that are always zero.
fn entry(row: u32, column: u32) -> Number {
  return readOwn(at.matrix + column * N + row);
}

fn loadInputs(slot: u32) {
  at = table.at;
  farOffset = arrayLength(&far) - (slot + 1u) * (at.coefficients - NEAR_CELLS) - NEAR_CELLS;
  if member == 0u {
    near[team * NEAR_CELLS + ONE_CELL] = widened(vec2f(1.0, 0.0));
  }
  let rateCount = at.coefficients - at.rates;
  for (var k = member; k < rateCount; k += TEAM_SIZE) {
    write(at.rates + k, widened(vec2f(allRates[pathNumber / round.pathsPerSystem * rateCount + k], 0.0)));
  }
}

fn product(term: vec2u) -> Number {
  let sign = select(1.0, -1.0, term.y >= 0x80000000u);
  return multiply(sign * readOwn(term.x & 0xfffffu), read(term.y & 0xfffffu));
}

fn accumulate(sum: ptr<function, Number>, addend: Number, term: vec2u) {
  *sum = add(*sum, addend);
  let cell = (term.x >> 20u) | ((term.y >> 10u) & 0xffc00u);
  if cell != 0u {
    write(cell, *sum);
    *sum = Number();
  }
}

// At the candidate.
fn evaluate(t: f32) {
  if isRunning() {
    @unroll for (var k = 0u; k < SHARE; k++) {
      if own(k) < N {
        near[team * NEAR_CELLS + FIRST_UNKNOWN + own(k)] = widened(strideParts[k].candidate);
      }
    }
    if member == 0u {
      near[team * NEAR_CELLS + TIME_CELL] = widened(vec2f(t, 0.0));
    }
    for (var k = member; k < at.rates - at.decays; k += TEAM_SIZE) {
      write(at.decays + k, widened(vec2f(decay(readOwn(at.rates + k).x * t), 0.0)));
    }
  }
  cellBarrier();
  var sum = Number();
  let levelCount = table.at.levelCount;
  for (var level = 0u; level < levelCount; level++) {
    if isRunning() {
      let terms = table.terms[level * TEAM_SIZE + member];
      // All reads come before the first write, so that they can be under way together.
      var products: array<array<Number, 2>, TERM_PAIRS>;
      @unroll for (var k = 0u; k < TERM_PAIRS; k++) {
        products[k] = array(product(terms[k].xy), product(terms[k].zw));
      }
      @unroll for (var k = 0u; k < TERM_PAIRS; k++) {
        accumulate(&sum, products[k][0], terms[k].xy);
        accumulate(&sum, products[k][1], terms[k].zw);
      }
    }
    cellBarrier();
  }
}
`;
}
