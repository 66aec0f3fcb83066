// Gaussian elimination in each lane. The pivot of a row is its largest entry, as measured with the weights, so the sizes of
// the rows do not matter. Each lane has its own order of the columns, and keeps it from one matrix to the next: along a
// path few exchanges are then needed, and they cost as much as the arithmetic.
import { range } from '../../../host/vector.ts';
import { type Code, type Local, ORIGIN, Procedure, Type } from './encoding.ts';
import { int, lanes, loop, repeat, until, when } from './instructions.ts';
import { CELL_BYTES, complex, complexLocals, invert, LANES } from './lane-complex.ts';

/** In bytes from the origin. */
export interface LaneSystem {
  readonly size: number;
  /** For each entry of the matrix, column by column, the address of the cell that it is read from. */
  readonly sources: number;
  /** A cell for each unknown. */
  readonly weights: number;
  /** Row by row, a cell for each entry. It is left as L and U, with the reciprocals of L's diagonal. U's is 1. */
  readonly matrix: number;
  /** One more row: the weight of each column, and in place of an imaginary part its unknown, as an integer. */
  readonly order: number;
  /** Two cells for each unknown. The first are in the order of the columns, and only serve to find the second. */
  readonly work: number;
  readonly solutions: number;
}

/** A column keeps the pivot unless another's entry is so many times as large. */
const PIVOT_MARGIN = 3;
const HALF_CELL = CELL_BYTES / 2;

/** Statements for the columns at these offsets, up to the one at `column`. Written out, so that each offset is a constant. */
function upTo(column: Local, offsets: readonly number[], body: (offset: number) => Code): Code {
  return until(
    offsets.map((offset, done) => [
      done > 0 ? body(offsets[done - 1]) : [],
      int.equal(column.get, int.of(offset)),
    ]),
  );
}

function columnOffsets(size: number): number[] {
  return range(size).map((column) => CELL_BYTES * column);
}

/** Sets each lane's address to the base plus so many bytes for each unknown before its own in this cell of the order. */
function locate(addresses: readonly Local[], cell: Code, order: number, base: Code, bytes: number): Code {
  return addresses.map((address, lane) =>
    address.set(int.add(base, int.mul(int.load(cell, order + HALF_CELL + 4 * lane), int.of(bytes)))),
  );
}

export function laneFactoring(system: LaneSystem): Procedure {
  const { size, matrix, order } = system;
  const procedure = new Procedure();
  const [origin, row, top, above, column, other, end] = procedure.locals(7, Type.int);
  const [own, largest, mask, change] = procedure.locals(4, Type.pair);
  const [entry, sum, factor, nextFactor] = complexLocals(procedure, 4);
  const width = int.of(CELL_BYTES * size);
  const cell = int.of(CELL_BYTES);
  const at = (start: Local, offset: Local): Code => int.add(start.get, offset.get);
  const eachRight = (body: (offset: number) => Code): Code =>
    upTo(column, columnOffsets(size).reverse(), body);

  const weighted = (inRow: Code, inOrder: Code, offset = 0): Code =>
    lanes.mul(complex.size(complex.load(inRow, offset)), lanes.load(inOrder, order + offset));
  const exchange = (part: number): Code => [
    entry.set([lanes.load(at(row, column), part), lanes.load(at(row, other), part)]),
    change.set(lanes.and(lanes.xor(...entry.get), mask.get)),
    lanes.store(at(row, column), lanes.xor(entry.get[0], change.get), part),
    lanes.store(at(row, other), lanes.xor(entry.get[1], change.get), part),
  ];
  const choosePivot = [
    own.set(lanes.mul(weighted(at(top, column), at(origin, column)), lanes.of(PIVOT_MARGIN))),
    largest.set(own.get),
    eachRight((offset) => largest.set(lanes.max(largest.get, weighted(top.get, origin.get, offset)))),
    when(
      lanes.any(lanes.less(own.get, largest.get)),
      loop(other, int.add(column.get, cell), width, cell, [
        mask.set(lanes.equal(weighted(at(top, other), at(origin, other)), largest.get)),
        mask.set(lanes.and(mask.get, lanes.less(own.get, largest.get))),
        when(lanes.any(mask.get), [
          own.set(lanes.select(largest.get, own.get, mask.get)),
          loop(
            row,
            int.add(origin.get, int.of(matrix)),
            int.add(end.get, width),
            width,
            [0, HALF_CELL].map(exchange),
          ),
        ]),
      ]),
    ),
  ];

  const divideByPivot = [
    factor.set(complex.load(at(top, column))),
    invert(procedure, factor),
    complex.store(at(top, column), factor.get),
    eachRight((offset) => [
      entry.set(complex.load(top.get, offset)),
      complex.store(top.get, complex.mul(entry.get, factor.get), offset),
    ]),
  ];

  const subtract = (times: typeof factor, address: Code, offset = 0): Code => [
    entry.set(complex.load(address, offset)),
    sum.set(complex.sub(sum.get, complex.mul(times.get, entry.get))),
  ];
  const updateRow = (body: (offset: number) => Code): Code =>
    eachRight((offset) => [
      sum.set(complex.load(row.get, offset)),
      body(offset),
      complex.store(row.get, sum.get, offset),
    ]);
  const clearNextRow = [
    row.set(int.add(top.get, width)),
    factor.set(complex.load(at(row, column))),
    updateRow((offset) => subtract(factor, top.get, offset)),
  ];
  // Two columns are cleared at once, which halves the stores.
  const clearTwoColumns = [
    above.set(int.sub(top.get, width)),
    loop(row, int.add(top.get, width), end.get, width, [
      factor.set(complex.load(int.sub(at(row, column), cell))),
      sum.set(complex.load(at(row, column))),
      when(lanes.any(lanes.add(complex.size(factor.get), complex.size(sum.get))), [
        subtract(factor, at(above, column)),
        nextFactor.set(sum.get),
        complex.store(at(row, column), sum.get),
        updateRow((offset) => [subtract(factor, above.get, offset), subtract(nextFactor, top.get, offset)]),
      ]),
    ]),
  ];

  procedure.body.push(
    origin.set(ORIGIN),
    gathering(procedure, system, origin),
    top.set(int.add(origin.get, int.of(matrix))),
    end.set(int.add(origin.get, int.of(order))),
    loop(column, int.of(0), width, cell, [
      choosePivot,
      divideByPivot,
      when(
        int.and(column.get, cell),
        clearTwoColumns,
        when(int.differ(int.add(top.get, width), end.get), clearNextRow),
      ),
      top.set(int.add(top.get, width)),
    ]),
  );
  return procedure;
}

/** Fills the matrix and the weights of its columns, in each lane's order. */
function gathering(
  procedure: Procedure,
  { size, sources, weights, matrix, order }: LaneSystem,
  origin: Local,
): Code {
  const column = procedure.local(Type.int);
  const [lists, addresses] = [0, 1].map(() => procedure.locals(LANES, Type.int));
  const gathered = (offset: number): Code =>
    lanes.gather(
      addresses.map(({ get }) => get),
      offset,
    );
  return loop(column, origin.get, int.add(origin.get, int.of(CELL_BYTES * size)), int.of(CELL_BYTES), [
    locate(addresses, column.get, order, origin.get, CELL_BYTES),
    lanes.store(column.get, gathered(weights), order),
    locate(lists, column.get, order, origin.get, 4 * size),
    range(size).map((row) => [
      addresses.map((address, lane) => address.set(int.load(lists[lane].get, sources + 4 * row))),
      complex.store(column.get, [gathered(0), gathered(HALF_CELL)], matrix + CELL_BYTES * size * row),
    ]),
  ]);
}

/** Solves with the factors for two right sides. It takes the address of their sources, which lie as the matrix's do. */
export function laneSubstitution({ size, matrix, order, work, solutions }: LaneSystem): Procedure {
  const procedure = new Procedure(1);
  const [source] = procedure.parameters;
  const [origin, row, column, address] = procedure.locals(4, Type.int);
  const addresses = procedure.locals(LANES, Type.int);
  const [entry, known, ...sums] = complexLocals(procedure, 4);
  const width = int.of(CELL_BYTES * size);
  const cell = int.of(CELL_BYTES);
  const own = int.add(origin.get, column.get);
  const eachSide = (body: (sum: typeof entry, offset: number, side: number) => Code): Code =>
    sums.map((sum, side) => body(sum, CELL_BYTES * size * side, side));
  const subtractKnown = (offsets: readonly number[]): Code =>
    upTo(column, offsets, (offset) => [
      entry.set(complex.load(row.get, offset)),
      eachSide((sum, side) => [
        known.set(complex.load(origin.get, work + side + offset)),
        sum.set(complex.sub(sum.get, complex.mul(entry.get, known.get))),
      ]),
    ]);

  const forward = loop(column, int.of(0), width, cell, [
    eachSide((sum, _, side) => [
      address.set(int.load(source.get, 4 * size * side)),
      sum.set(complex.load(address.get)),
    ]),
    subtractKnown(columnOffsets(size)),
    entry.set(complex.load(int.add(row.get, column.get))),
    eachSide((sum, side) => complex.store(own, complex.mul(sum.get, entry.get), work + side)),
    source.set(int.add(source.get, int.of(4))),
    row.set(int.add(row.get, width)),
  ]);
  const backward = repeat(
    [
      row.set(int.sub(row.get, width)),
      column.set(int.sub(column.get, cell)),
      eachSide((sum, side) => sum.set(complex.load(own, work + side))),
      subtractKnown(columnOffsets(size).reverse()),
      locate(addresses, own, order, origin.get, CELL_BYTES),
      eachSide((sum, side) => [
        complex.store(own, sum.get, work + side),
        sum.get.map((part, half) =>
          lanes.scatter(
            addresses.map(({ get }) => get),
            part,
            solutions + side + HALF_CELL * half,
          ),
        ),
      ]),
    ],
    column.get,
  );
  procedure.body.push(origin.set(ORIGIN), row.set(int.add(origin.get, int.of(matrix))), forward, backward);
  return procedure;
}
