import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hermiteForm, latticeIndex, relationsAmong, toBigInts } from '../../dist/host/lattice/hermite.js';
import { matrix } from '../support/arbitraries.js';

const times = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * b[k][j], 0n)));

function determinant(rows) {
  if (rows.length === 0) return 1n;
  const minor = (skip) => determinant(rows.slice(1).map((row) => row.toSpliced(skip, 1)));
  return rows[0].reduce((sum, entry, column) => sum + (column % 2 ? -entry : entry) * minor(column), 0n);
}

test('the index of a lattice is the size of its determinant', () => {
  fc.assert(
    fc.property(matrix(3, 3, -3, 3).map(toBigInts), (rows) => {
      expect(latticeIndex(rows, 3) ** 2n).toBe(determinant(rows) ** 2n);
    }),
  );
});

test('the Hermite form is a reduced echelon form reached by a unimodular transform', () => {
  fc.assert(
    fc.property(matrix(4, 3, -9, 9).map(toBigInts), (rows) => {
      const { form, transform, pivots } = hermiteForm(rows);
      expect(times(transform, rows)).toEqual(form);
      expect(determinant(transform) ** 2n).toBe(1n);
      for (const [top, column] of pivots.entries()) {
        expect(form.slice(0, top).every((row) => row[column] >= 0n && row[column] < form[top][column])).toBe(
          true,
        );
        expect(form.slice(top + 1).every((row) => row[column] === 0n)).toBe(true);
      }
      expect(
        times(relationsAmong(rows), rows)
          .flat()
          .every((entry) => entry === 0n),
      ).toBe(true);
    }),
  );
});
