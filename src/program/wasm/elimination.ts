import { type Code, compileModule, type Local, ORIGIN, Procedure, Type } from './encoding.ts';
import {
  complexProduct,
  double,
  imaginaryParts,
  int,
  loop,
  pair,
  realParts,
  swapped,
  timesI,
  when,
} from './instructions.ts';

const CELL = 16;

/** Widths and addresses, in bytes from the origin. The factors come first. */
export interface EliminationLayout {
  readonly square: number;
  /** Of a row with its right sides. */
  readonly givenWidth: number;
  /** A row of the factors has one more cell: its scale, and the address of its equation's entry in `rightSide`. */
  readonly width: number;
  readonly given: number;
  readonly rightSide: number;
  readonly solution: number;
  /** One double for each unknown. */
  readonly weights: number;
  readonly end: number;
}

export function eliminationLayout(size: number, rightSideCount: number): EliminationLayout {
  const [square, givenWidth] = [CELL * size, CELL * (size + rightSideCount)];
  const width = givenWidth + CELL;
  const given = size * width;
  const rightSide = given + size * givenWidth;
  const [solution, weights, end] = [1, 2, 3].map((count) => rightSide + count * square);
  return { square, givenWidth, width, given, rightSide, solution, weights, end };
}

export function eliminationModule(layout: EliminationLayout): WebAssembly.Module {
  return compileModule({
    factor: factor(layout),
    solveColumn: solveColumn(layout),
    solve: solve(layout),
  });
}

const step = int.of(CELL);
const cell = (start: Local, offset: Local): Code => int.add(start.get, offset.get);
const placed = (offset: Code): Code => int.add(ORIGIN, offset);
const bothParts = (local: Local): Code => pair.add(local.get, swapped(local.get));

/** Gaussian elimination with partial pivoting, on rows that are first scaled to one size. The diagonal ends up inverted. */
function factor(layout: EliminationLayout): Procedure {
  const procedure = new Procedure();
  const [square, givenWidth, width] = [layout.square, layout.givenWidth, layout.width].map(int.of);
  const end = placed(int.of(layout.given));
  const [column, top, row, best, at, source] = procedure.locals(6, Type.int);
  const [value, size, largest, inverse, factorRe, factorIm] = procedure.locals(6, Type.pair);
  const eachRow = (from: Code, body: Code): Code => loop(row, from, end, width, body);
  const belowTop = int.add(top.get, width);

  const given = pair.load(cell(source, at), layout.given);
  const weight = pair.loadTwice(placed(int.half(at.get)), layout.weights);
  const equilibrate = eachRow(ORIGIN, [
    size.set(pair.of(0)),
    loop(at, int.of(0), square, step, size.set(pair.add(size.get, pair.mul(pair.abs(given), weight)))),
    size.set(pair.div(pair.of(1), bothParts(size))),
    loop(at, int.of(0), givenWidth, step, pair.store(cell(row, at), pair.mul(given, size.get))),
    pair.store(row.get, size.get, layout.givenWidth),
    int.store(row.get, placed(column.get), layout.givenWidth + 8),
    source.set(int.add(source.get, givenWidth)),
    column.set(int.add(column.get, step)),
  ]);

  const choosePivot = [
    best.set(top.get),
    largest.set(pair.of(0)),
    eachRow(top.get, [
      size.set(pair.abs(pair.load(cell(row, column)))),
      size.set(bothParts(size)),
      // Without a branch, which the processor could not predict.
      best.set(int.select(row.get, best.get, double.greater(pair.first(size.get), pair.first(largest.get)))),
      largest.set(pair.max(largest.get, size.get)),
    ]),
    when(
      int.differ(best.get, top.get),
      loop(at, int.of(0), width, step, [
        value.set(pair.load(cell(best, at))),
        pair.store(cell(best, at), pair.load(cell(top, at))),
        pair.store(cell(top, at), value.get),
      ]),
    ),
  ];

  // The pivot is scaled to about 1 first, so that its square cannot overflow.
  const invertPivot = [
    value.set(pair.div(pair.load(cell(top, column)), largest.get)),
    size.set(pair.mul(value.get, value.get)),
    inverse.set(pair.div(pair.mul(value.get, pair.of(1, -1)), pair.mul(bothParts(size), largest.get))),
    pair.store(cell(top, column), inverse.get),
  ];

  const clearColumn = eachRow(belowTop, [
    value.set(pair.load(cell(row, column))),
    when(pair.isNonzero(pair.abs(value.get)), [
      value.set(complexProduct(inverse.get, value.get)),
      pair.store(cell(row, column), value.get),
      factorRe.set(realParts(value.get)),
      factorIm.set(pair.mul(imaginaryParts(value.get), pair.of(-1, 1))),
      loop(at, int.add(column.get, step), givenWidth, step, [
        value.set(pair.load(cell(top, at))),
        value.set(pair.add(pair.mul(value.get, factorRe.get), pair.mul(swapped(value.get), factorIm.get))),
        pair.store(cell(row, at), pair.sub(pair.load(cell(row, at)), value.get)),
      ]),
    ]),
  ]);

  procedure.body.push(
    source.set(ORIGIN),
    top.set(ORIGIN),
    equilibrate,
    loop(column, int.of(0), square, step, [choosePivot, invertPivot, clearColumn, top.set(belowTop)]),
  );
  return procedure;
}

/** Solves for a right side that came with the matrix. Its argument is the offset of that in a row. */
function solveColumn(layout: EliminationLayout): Procedure {
  const procedure = new Procedure(1);
  const [offset] = procedure.parameters;
  procedure.body.push(substitute(procedure, layout, 'back', (row) => pair.load(cell(row, offset))));
  return procedure;
}

/** Solves for `rightSide`. */
function solve(layout: EliminationLayout): Procedure {
  const procedure = new Procedure();
  const scaled = (row: Local): Code =>
    pair.mul(
      pair.load(int.load(row.get, layout.givenWidth + 8), layout.rightSide),
      pair.loadTwice(row.get, layout.givenWidth),
    );
  procedure.body.push(
    substitute(procedure, layout, 'forward', scaled),
    substitute(procedure, layout, 'back', (_, column) => pair.load(placed(column.get), layout.solution)),
  );
  return procedure;
}

/** Goes through the lower or the upper factor, and leaves the result in `solution`. */
function substitute(
  procedure: Procedure,
  { square, width, given, solution }: EliminationLayout,
  direction: 'forward' | 'back',
  entryOf: (row: Local, column: Local) => Code,
): Code {
  const [done, row, column, at] = procedure.locals(4, Type.int);
  const [byReal, byImaginary, entry] = procedure.locals(3, Type.pair);
  const isBack = direction === 'back';
  const known = isBack ? [int.add(column.get, step), int.of(square)] : [int.of(0), column.get];
  return [
    row.set(placed(int.of(isBack ? given - width : 0))),
    loop(done, int.of(0), int.of(square), step, [
      column.set(isBack ? int.sub(int.of(square - CELL), done.get) : done.get),
      byReal.set(entryOf(row, column)),
      byImaginary.set(pair.of(0)),
      loop(at, known[0], known[1], step, [
        entry.set(pair.load(cell(row, at))),
        byReal.set(pair.sub(byReal.get, pair.mul(entry.get, pair.loadTwice(placed(at.get), solution)))),
        byImaginary.set(
          pair.sub(byImaginary.get, pair.mul(entry.get, pair.loadTwice(placed(at.get), solution + 8))),
        ),
      ]),
      entry.set(pair.add(byReal.get, timesI(byImaginary.get))),
      pair.store(
        placed(column.get),
        isBack ? complexProduct(entry.get, pair.load(cell(row, column))) : entry.get,
        solution,
      ),
      row.set(int.add(row.get, int.of(isBack ? -width : width))),
    ]),
  ];
}
