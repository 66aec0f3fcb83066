import { wgsl } from './template.ts';
import { wideArithmetic } from './wide.ts';

/** What an instruction makes of its cells a, b and c. */
export const WideOp = {
  /** c + a b, and c - a b. */
  AddProduct: 0,
  SubtractProduct: 1,
  /** |c| + |a| |b| */
  AddSizes: 2,
  /** The first digits of 1 / a. */
  Invert: 3,
  /** Exchanges rows, so that the best pivot for step a is in its place. */
  Pivot: 4,
} as const;

/** An instruction's first word has its operation above so many bits of its result's cell. */
export const OPERATION_SHIFT = 28;
/** The marks of a cell that all paths share, and of one that is a rate. Any other is a path's own. */
export const CellMark = { Shared: 2 ** 27, Rate: 2 ** 26 } as const;

/** A path's own cells begin with these, then come the vectors, and then the rows of the matrix. */
export const SCALARS = { time: 0, inverse: 1, spare: 2, count: 3 } as const;
export const VECTORS = {
  candidate: 0,
  slope: 1,
  point: 2,
  velocity: 3,
  previous: 4,
  previousVelocity: 5,
  count: 6,
} as const;

/** The size of the shader's `State`, in 32-bit words. */
export const STATE_WORDS = 12;

/** A row has the derivatives by the unknowns, two right sides, and its scale. */
export function matrixCell(n: number, row: number, column: number): number {
  return SCALARS.count + VECTORS.count * n + row * (n + 3) + column;
}

/**
 * Newton's method with wide numbers, for a path in each lane. The evaluation and the elimination are one table of
 * src/program/wide-table.ts, and the values are in storage, so this one text serves every system. A dispatch makes one
 * iteration. What includes this defines `begin` and `judge`, which set `state.status`.
 */
export const wideNewton = wgsl`
${wideArithmetic}

const NEW = 0u;
const RUNNING = 1u;
const ENDED = 2u;
${Object.entries(VECTORS)
  .map(([name, index]) => `const ${name.replace(/[A-Z]/g, '_$&').toUpperCase()} = ${index}u;`)
  .join('\n')}

struct Sizes {
  unknownCount: u32,
  laneCount: u32,
  firstPath: u32,
  pathCount: u32,
  pathWords: u32,
  sharedCount: u32,
  sampleRoom: u32, // for each path
  zero: u32,       // a value that the compiler cannot know
}

struct State {
  status: u32,
  iterations: u32,
  rejections: u32,
  sampleCount: u32,
  time: f32,
  nextTime: f32,
  goal: f32,
  lastStep: f32,
  wantedStep: f32,
  firstError: f32,
  lastError: f32,
  contraction: f32,
}

struct States {
  runningCount: atomic<u32>,
  all: array<State>,
}

override WORKGROUP_SIZE: u32;

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage> instructions: array<vec4u>;
// Those that are shared, and then the paths' own. Neighbouring lanes have neighbouring cells.
@group(0) @binding(2) var<storage, read_write> cells: array<Wide>;
@group(0) @binding(3) var<storage> paths: array<vec2u>;
@group(0) @binding(4) var<storage, read_write> states: States;
@group(0) @binding(5) var<storage, read_write> samples: array<vec4f>;
@group(0) @binding(6) var<storage> firstRates: array<u32>;

var<private> lane: u32;
var<private> path: u32;
var<private> firstRate: u32;
var<private> state: State;
var<private> hasZeroPivot: bool;

fn opaqueZero() -> u32 { return sizes.zero; }

fn placeOf(cell: u32) -> u32 {
  let number = cell % ${CellMark.Rate}u;
  let ofAll = select(number + firstRate, number, cell >= ${CellMark.Shared}u);
  return select(ofAll, sizes.sharedCount + number * sizes.laneCount + lane, cell == number);
}

fn read(cell: u32) -> Wide { return cells[placeOf(cell)]; }
fn write(cell: u32, value: Wide) { cells[placeOf(cell)] = value; }
fn exponentOf(cell: u32) -> i32 { return cells[placeOf(cell)].exponent; }

fn inVector(vector: u32, axis: u32) -> u32 {
  return ${SCALARS.count}u + vector * sizes.unknownCount + axis;
}

fn inMatrix(row: u32, column: u32) -> u32 {
  return inVector(COUNT, row * (sizes.unknownCount + 3u) + column);
}

// Newton's correction of a coordinate, with the sign reversed, and its part of the solution for the other right side.
fn correction(axis: u32) -> Wide { return read(inMatrix(axis, sizes.unknownCount)); }
fn response(axis: u32) -> Wide { return read(inMatrix(axis, sizes.unknownCount + 1u)); }

// Two words of the path's record: its status and iterations, its times, and then the parts of its point and checkpoint.
fn stored(pair: u32) -> vec2u {
  return paths[path * sizes.pathWords / 2u + pair];
}

fn loadCandidate(firstPair: u32) {
  for (var axis = 0u; axis < sizes.unknownCount; axis++) {
    write(inVector(CANDIDATE, axis), widened(bitcast<vec2f>(stored(firstPair + axis)), 0));
  }
}

// The candidate in full, with the first digits of the numbers in the cells from \`first\` on, a \`stride\` apart.
fn putSample(time: f32, first: u32, stride: u32) {
  let at = (path * sizes.sampleRoom + state.sampleCount) * (1u + 3u * sizes.unknownCount);
  samples[at] = vec4f(1.0, time, 0.0, 0.0);
  for (var axis = 0u; axis < sizes.unknownCount; axis++) {
    let own = read(inVector(CANDIDATE, axis));
    let other = read(first + axis * stride);
    samples[at + 1u + 3u * axis] = vec4f(own.limbs[0], own.limbs[1]);
    samples[at + 2u + 3u * axis] = vec4f(own.limbs[2], own.limbs[3]);
    samples[at + 3u + 3u * axis] = vec4f(leading(other), f32(other.exponent), f32(own.exponent));
  }
  state.sampleCount++;
}

// With so many digits, the exponents alone choose well enough.
fn pivot(step: u32) {
  let n = sizes.unknownCount;
  var best = step;
  var largest = 4 * ZERO_EXPONENT;
  for (var row = step; row < n; row++) {
    if step == 0u {
      var scale = ZERO_EXPONENT;
      for (var column = 0u; column < n; column++) {
        scale = max(scale, exponentOf(inMatrix(row, column)) + max(-20, exponentOf(inVector(CANDIDATE, column))));
      }
      cells[placeOf(inMatrix(row, n + 2u))].exponent = scale;
    }
    let own = exponentOf(inMatrix(row, step)) - exponentOf(inMatrix(row, n + 2u));
    best = select(best, row, own > largest);
    largest = max(largest, own);
  }
  for (var column = step; column < n + 3u && best != step; column++) {
    let entry = read(inMatrix(step, column));
    write(inMatrix(step, column), read(inMatrix(best, column)));
    write(inMatrix(best, column), entry);
  }
}

fn modulus(a: Wide) -> Wide {
  return Wide(Limbs(vec2f(length(leading(a)), 0.0), vec2f(), vec2f(), vec2f()), a.exponent);
}

fn iterate() {
  write(${SCALARS.time}u, widened(vec2f(state.nextTime, 0.0), 0));
  for (var at = 0u; at < arrayLength(&instructions); at++) {
    let instruction = instructions[at];
    let operation = instruction.x >> ${OPERATION_SHIFT}u;
    let result = instruction.x % ${2 ** OPERATION_SHIFT}u;
    if operation == ${WideOp.Pivot}u {
      pivot(instruction.y);
      continue;
    }
    var a = read(instruction.y);
    if operation == ${WideOp.Invert}u {
      hasZeroPivot |= size(leading(a)) < 1e-3;
      write(result, widened(reciprocal(leading(a)), -a.exponent));
      continue;
    }
    var b = read(instruction.z);
    var c = read(instruction.w);
    if operation == ${WideOp.AddSizes}u {
      a = modulus(a);
      b = modulus(b);
      c = modulus(c);
    }
    write(result, plusProduct(c, select(1.0, -1.0, operation == ${WideOp.SubtractProduct}u), a, b));
  }
  state.iterations++;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  lane = invocation.x;
  path = sizes.firstPath + lane;
  if lane >= sizes.laneCount || path >= sizes.pathCount {
    return;
  }
  firstRate = firstRates[path];
  state = states.all[lane];
  if state.status == NEW {
    begin();
  }
  if state.status == RUNNING {
    iterate();
    judge();
  }
  states.all[lane] = state;
  if state.status == RUNNING {
    atomicAdd(&states.runningCount, 1u);
  }
}
`;
