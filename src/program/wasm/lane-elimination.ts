import { range } from '../../../host/vector.ts';
import { type Code, type Local, ORIGIN, Procedure, Type } from './encoding.ts';
import { int, lanes, loop, repeat, until, when } from './instructions.ts';
import { CELL_BYTES, complex, complexLocals, invert } from './lane-complex.ts';

/** In bytes from the origin. */
export interface LaneSystem {
  readonly size: number;
  /** For each entry of the matrix and its two right sides, the address of the cell that it is read from. */
  readonly sources: number;
  /** A cell for each unknown. */
  readonly weights: number;
  /** Each row has a cell for each unknown, one for each right side, and one for its scale. */
  readonly matrix: number;
}

/** A row keeps the pivot unless another's entry is so many times as large. Exchanges cost as much as the arithmetic. */
const PIVOT_MARGIN = 3;

export function rowBytes(size: number): number {
  return CELL_BYTES * (size + 3);
}

/**
 * Gaussian elimination in each lane, which leaves the solutions in place of the right sides. Each lane has its own
 * pivots, chosen as if the rows were of one size, as measured with the weights.
 */
export function laneElimination({ size, sources, weights, matrix }: LaneSystem): Procedure {
  const procedure = new Procedure();
  const [row, top, column, source, address, end] = procedure.locals(6, Type.int);
  const [sum, largest, best, place, mask, change] = procedure.locals(6, Type.pair);
  const [entry, other, factor, first, second] = complexLocals(procedure, 5);
  const { add, mul, of } = lanes;
  const width = int.of(rowBytes(size));
  const scale = CELL_BYTES * (size + 2);
  const inColumn = (start: Local): Code => int.add(start.get, column.get);
  const eachBelow = (body: Code): Code => loop(row, int.add(top.get, width), end.get, width, body);
  /** From the last right side back to the column after the pivot's. Written out, so that each offset is a constant. */
  const eachRight = (body: (offset: number) => Code): Code =>
    until(
      range(size + 1).map((done) => {
        const offset = CELL_BYTES * (size + 1 - done);
        return [body(offset), int.equal(column.get, int.of(offset - CELL_BYTES))];
      }),
    );

  const gather = loop(row, top.get, end.get, width, [
    sum.set(of(1e-30)),
    range(size + 2).map((index) => [
      address.set(int.load(source.get, sources + 4 * index)),
      entry.set(complex.load(address.get)),
      complex.store(row.get, entry.get, CELL_BYTES * index),
      index < size
        ? sum.set(
            add(sum.get, mul(complex.size(entry.get), lanes.load(ORIGIN, weights + CELL_BYTES * index))),
          )
        : [],
    ]),
    lanes.store(row.get, lanes.div(of(1), sum.get), scale),
    source.set(int.add(source.get, int.of(4 * (size + 2)))),
  ]);

  const scaledSize = (start: Local): Code =>
    mul(complex.size(complex.load(inColumn(start))), lanes.load(start.get, scale));
  const exchange = (start: (of: Local) => Code, offset: number): Code => [
    entry.set([lanes.load(start(top), offset), lanes.load(start(row), offset)]),
    change.set(lanes.and(lanes.xor(...entry.get), mask.get)),
    lanes.store(start(top), lanes.xor(entry.get[0], change.get), offset),
    lanes.store(start(row), lanes.xor(entry.get[1], change.get), offset),
  ];
  const whole = (start: Local): Code => start.get;
  const nextPlace = place.set(add(place.get, of(1)));
  const choosePivot = [
    largest.set(mul(scaledSize(top), of(PIVOT_MARGIN))),
    best.set(of(0)),
    place.set(of(0)),
    eachBelow([
      nextPlace,
      sum.set(scaledSize(row)),
      best.set(lanes.max(best.get, lanes.and(place.get, lanes.less(largest.get, sum.get)))),
      largest.set(lanes.max(largest.get, sum.get)),
    ]),
    place.set(of(0)),
    when(
      lanes.any(best.get),
      eachBelow([
        nextPlace,
        mask.set(lanes.equal(best.get, place.get)),
        when(lanes.any(mask.get), [
          exchange(whole, scale),
          [0, 16].map((part) => exchange(inColumn, part)),
          eachRight((offset) => [exchange(whole, offset), exchange(whole, offset + 16)]),
        ]),
      ]),
    ),
  ];

  const divideByPivot = [
    factor.set(complex.load(inColumn(top))),
    invert(procedure, factor),
    eachRight((offset) => [
      entry.set(complex.load(top.get, offset)),
      complex.store(top.get, complex.mul(entry.get, factor.get), offset),
    ]),
  ];

  const subtract = (times: typeof other, offset: number): Code =>
    complex.store(
      row.get,
      complex.sub(complex.load(row.get, offset), complex.mul(factor.get, times.get)),
      offset,
    );
  const clearColumn = eachBelow([
    factor.set(complex.load(inColumn(row))),
    when(
      lanes.any(complex.size(factor.get)),
      eachRight((offset) => [other.set(complex.load(top.get, offset)), subtract(other, offset)]),
    ),
  ]);

  const start = int.add(ORIGIN, int.of(matrix));
  const substituteBack = repeat(
    [
      top.set(int.sub(top.get, width)),
      column.set(int.sub(column.get, int.of(CELL_BYTES))),
      first.set(complex.load(top.get, CELL_BYTES * size)),
      second.set(complex.load(top.get, CELL_BYTES * (size + 1))),
      loop(row, start, top.get, width, [
        factor.set(complex.load(inColumn(row))),
        subtract(first, CELL_BYTES * size),
        subtract(second, CELL_BYTES * (size + 1)),
      ]),
    ],
    column.get,
  );

  procedure.body.push(
    source.set(ORIGIN),
    top.set(start),
    end.set(int.add(top.get, int.of(size * rowBytes(size)))),
    gather,
    loop(column, int.of(0), int.of(CELL_BYTES * size), int.of(CELL_BYTES), [
      choosePivot,
      divideByPivot,
      clearColumn,
      top.set(int.add(top.get, width)),
    ]),
    substituteBack,
  );
  return procedure;
}
