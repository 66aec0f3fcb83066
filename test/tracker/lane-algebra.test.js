import { Complex } from 'complex.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Gaussian } from '../../dist/host/polynomial/gaussian.js';
import { Random } from '../../dist/host/random.js';
import { range, total } from '../../dist/host/vector.js';
import { plain } from '../../dist/src/problem/typed.js';
import { ProgramBuilder } from '../../dist/src/program/builder.js';
import { Compiler } from '../../dist/src/program/compile.js';
import { Interpreter } from '../../dist/src/program/interpreter.js';
import { withResiduals } from '../../dist/src/program/residuals.js';
import { Cell, PairOperation, scheduleOf } from '../../dist/src/program/schedule.js';
import { compileModule } from '../../dist/src/program/wasm/encoding.js';
import { instantiate } from '../../dist/src/program/wasm/instance.js';
import { CELL_BYTES, LANES } from '../../dist/src/program/wasm/lane-complex.js';
import { laneFactoring, laneSubstitution } from '../../dist/src/program/wasm/lane-elimination.js';
import { laneInterpreter } from '../../dist/src/program/wasm/lane-interpreter.js';
import { loadSchedule } from '../../dist/src/program/wasm/runs.js';
import { laneLayout } from '../../dist/src/tracker/cpu/lane-layout.js';
import { coordinatesOf, pointOf } from '../../dist/src/tracker/points.js';
import { polynomial } from '../support/arbitraries.js';

/** Cells of four lanes, at so many bytes from the origin. */
function cellsIn({ buffer, byteOffset, length }) {
  const singles = new Float32Array(buffer, byteOffset, 2 * length);
  return {
    get: (offset, lane) => Complex(singles[offset / 4 + lane], singles[offset / 4 + LANES + lane]),
    set(offset, lane, { re, im }) {
      singles[offset / 4 + lane] = re;
      singles[offset / 4 + LANES + lane] = im;
    },
  };
}

const dot = (a, b) => a.reduce((sum, entry, at) => sum.add(entry.mul(b[at])), Complex.ZERO);

/** exp(-rate t) f - t g */
function homotopyOf(f, g) {
  const builder = new ProgramBuilder(3);
  const [first, second] = [f, g].map((each) => new Compiler(builder).compile(plain(each)).node);
  return builder.build([
    builder.sub(builder.mul(builder.decay(), first), builder.mul(builder.time(), second)),
  ])[0];
}

test('the residuals are the value at the second point, and its row times the tangent', () => {
  const random = new Random(1);
  const run = (instance, point) => {
    const interpreter = new Interpreter(instance, 'f64', { hasRates: true });
    const outputs = new Float64Array(2 * instance.program.outputs.length);
    interpreter.setRates([1.7]);
    interpreter.run(outputs, pointOf(point), 0.3);
    return coordinatesOf(outputs);
  };
  fc.assert(
    fc.property(polynomial(3, 4, 30), polynomial(3), (f, g) => {
      const instance = homotopyOf(f, g);
      const [x, y, tangent] = range(3).map(() => range(3).map(() => random.unit()));
      const atY = run(instance, y);
      const wanted = [...run(instance, x), atY[3], dot(tangent, atY).add(atY[4])];
      const outputs = run(withResiduals(instance), [...x, ...y, ...tangent]);
      expect(outputs).toHaveLength(wanted.length);
      for (const [at, value] of wanted.entries()) expect(outputs[at].sub(value).abs()).toBeLessThan(1e-11);
    }),
  );
});

test('joining pairs of products and keeping a late phase change no bit of any output', () => {
  const module = compileModule({ interpret: laneInterpreter() });
  const run = (instance, demand) => {
    const schedule = scheduleOf(instance, { hasRates: true, ...demand });
    const { routines, doubles, bounds } = loadSchedule(module, schedule, CELL_BYTES);
    const [cells, random] = [cellsIn(doubles), new Random(1)];
    const isReal = (cell) =>
      cell === Cell.Time ||
      (cell >= schedule.firstRate && (instance.program.realSlots[cell - schedule.firstShared] ?? 1) === 1);
    cells.set(CELL_BYTES * Cell.One, 0, Complex.ONE);
    for (let cell = Cell.Time; cell < schedule.firstShared + instance.program.sharedCount; cell++)
      cells.set(CELL_BYTES * cell, 0, isReal(cell) ? Complex(random.uniform()) : random.unit());
    routines.interpret(bounds[0], bounds.at(-1));
    const outputs = Array.from(schedule.outputs, (cell) => cells.get(CELL_BYTES * cell, 0));
    return { outputs: outputs.map(({ re, im }) => [re + 0, im + 0]), runs: schedule.phases.flat() };
  };
  const operations = new Set();
  fc.assert(
    fc.property(polynomial(3, 4, 30), polynomial(3), fc.boolean(), (f, g, isReal) => {
      const real = f.mapTerms((term) => ({
        ...term,
        coefficient: Gaussian.of(BigInt(total(term.exponents) + 3)),
      }));
      const instance = withResiduals(homotopyOf(isReal ? real : f, g));
      const { outputs, runs } = run(instance, { firstLate: 3, joinsPairs: true });
      expect(outputs).toEqual(run(instance, {}).outputs);
      for (const { operation } of runs) operations.add(operation);
    }),
  );
  expect([...operations]).toEqual(expect.arrayContaining(Object.values(PairOperation)));
});

test.each([1, 2, 3, 6, 7, 20])('each lane solves systems of order %i with pivots of its own', (size) => {
  const layout = laneLayout(size);
  const module = compileModule({ factor: laneFactoring(layout), substitute: laneSubstitution(layout) });
  const { routines, doubles } = instantiate(module, layout.cells + CELL_BYTES * size * (size + 2));
  const [cells, random, origin] = [cellsIn(doubles), new Random(size), doubles.byteOffset];
  const integers = new Int32Array(doubles.buffer, origin);
  const offsetOf = (row, column) => layout.cells + CELL_BYTES * (size * column + row);
  for (const at of range(size * (size + 2))) integers[layout.sources / 4 + at] = origin + offsetOf(at, 0);
  for (const column of range(size))
    integers.fill(
      column,
      (layout.order + CELL_BYTES * column) / 4 + LANES,
      (layout.order + CELL_BYTES * (column + 1)) / 4,
    );

  // Each round begins with the order that the last one left.
  for (let round = 0; round < 4; round++) {
    const systems = range(LANES).map((lane) => {
      const sizes = range(size).map(() => 10 ** random.integer(-2, 2));
      const solutions = range(2).map(() => sizes.map((own) => random.unit().mul(own)));
      const shift = random.integer(0, size - 1);
      for (const row of range(size)) {
        // One entry outweighs the others, of which half are zero. Rows and unknowns are of very different sizes.
        const scale = 10 ** random.integer(-8, 8);
        const modulusAt = (column) => (column === (row + shift) % size ? size : random.integer(0, 1));
        const entries = sizes.map((own, column) => random.unit().mul((scale * modulusAt(column)) / own));
        for (const [column, entry] of [...entries, ...solutions.map((x) => dot(entries, x))].entries())
          cells.set(offsetOf(row, column), lane, entry);
        cells.set(layout.weights + CELL_BYTES * row, lane, Complex(sizes[row]));
      }
      return solutions.flat();
    });
    routines.factor();
    routines.substitute(origin + layout.sources + 4 * size * size);
    for (const [lane, wanted] of systems.entries())
      for (const [at, value] of wanted.entries())
        expect(
          cells
            .get(layout.solutions + CELL_BYTES * at, lane)
            .div(value)
            .sub(1)
            .abs(),
        ).toBeLessThan(1e-5);
  }
});
