// Where the state of four paths lies in memory.
import { Cell } from '../../program/schedule.ts';
import { type Code, ORIGIN, type Procedure, Type } from '../../program/wasm/encoding.ts';
import { int, lanes, loop } from '../../program/wasm/instructions.ts';
import { CELL_BYTES, complex, type Parts } from '../../program/wasm/lane-complex.ts';
import type { LaneSystem } from '../../program/wasm/lane-elimination.ts';

const NUMBERS = [
  'time',
  'checkpointTime',
  'lastStep',
  'rejections',
  'iterations',
  'noise',
  /** No coordinate may outgrow this. */
  'largest',
  /** The sizes of the last two corrections, and a sum that is finite only if the last one and the tangent are. */
  'firstError',
  'error',
  'total',
  /** The size of the slope, measured as they are. */
  'speed',
  /** The largest coordinate of the corrected point. */
  'farthest',
  /** Masks: of the lanes that have a path, whose last step was accepted, and whose path can go no further. */
  'busy',
  'accepted',
  'ended',
] as const;
const VECTORS = [
  'point',
  'checkpoint',
  'slope',
  'previous',
  'previousSlope',
  'weights',
  'bend',
  'twist',
] as const;
/** The unknowns of the program: the predicted point, the corrected one, and the derivative by time there. */
const UNKNOWNS = ['guess', 'candidate', 'tangent'] as const;

export type NumberName = (typeof NUMBERS)[number] | 'nextTime';
export type VectorName = (typeof VECTORS | typeof UNKNOWNS)[number];

/** In bytes from the origin. A slope is the derivative by falling time. The cells are those of a schedule. */
export type LaneLayout = LaneSystem & Readonly<Record<NumberName | VectorName | 'cells', number>>;

export function laneLayout(size: number): LaneLayout {
  const vector = CELL_BYTES * size;
  const work = CELL_BYTES * NUMBERS.length + VECTORS.length * vector;
  const [solutions, matrix] = [work + 2 * vector, work + 4 * vector];
  const order = matrix + size * vector;
  const sources = order + vector;
  const cells = sources + CELL_BYTES * Math.ceil((4 * size * (size + 4)) / CELL_BYTES);
  return Object.fromEntries([
    ...NUMBERS.map((name, index) => [name, CELL_BYTES * index]),
    ...VECTORS.map((name, index) => [name, CELL_BYTES * NUMBERS.length + index * vector]),
    ...Object.entries({ size, work, solutions, matrix, order, sources, cells }),
    ['nextTime', cells + CELL_BYTES * Cell.Time],
    ...UNKNOWNS.map((name, index) => [name, cells + CELL_BYTES * Cell.Unknowns + index * vector]),
  ]);
}

interface Access {
  get(name: NumberName): Code;
  set(name: NumberName, value: Code): Code;
  /** A loop, within which the others mean the present coordinate. */
  eachCoordinate(body: Code): Code;
  read(name: VectorName): Parts;
  write(name: VectorName, value: Parts): Code;
  /** The solutions of the last two linear systems. */
  readonly correction: Parts;
  readonly slopeCorrection: Parts;
}

export function accessTo(layout: LaneLayout, procedure: Procedure): Access {
  const at = procedure.local(Type.int);
  const { size, solutions } = layout;
  return {
    get: (name) => lanes.load(ORIGIN, layout[name]),
    set: (name, value) => lanes.store(ORIGIN, value, layout[name]),
    eachCoordinate: (body) =>
      loop(at, ORIGIN, int.add(ORIGIN, int.of(CELL_BYTES * size)), int.of(CELL_BYTES), body),
    read: (name) => complex.load(at.get, layout[name]),
    write: (name, value) => complex.store(at.get, value, layout[name]),
    correction: complex.load(at.get, solutions),
    slopeCorrection: complex.load(at.get, solutions + CELL_BYTES * size),
  };
}
