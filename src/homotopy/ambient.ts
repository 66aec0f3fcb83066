import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { linearForm, padded } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import { range, total, type Vector } from '../../host/vector.ts';
import { plain, type TypedPolynomial } from '../problem/typed.ts';
import type { Matrix, Move } from './move-section.ts';

/** One projective space of a product, and how many linear equations a section takes from it. */
export interface Block {
  readonly size: number;
  readonly equationCount: number;
}

/** A product of projective spaces, with a random affine chart in each, so that no point of interest is at infinity. */
export class Ambient {
  readonly coordinateCount: number;
  /** The first coordinate of each block. */
  readonly firsts: Vector;
  readonly codimension: number;
  private readonly charts: Matrix;

  /** Coordinate j is typically of the size 2^(scales[j]). */
  constructor(
    readonly blocks: readonly Block[],
    readonly scales: Vector,
    private readonly random: Random,
  ) {
    this.coordinateCount = scales.length;
    this.firsts = blocks.map((_, block) => total(blocks.slice(0, block).map(({ size }) => size)));
    this.codimension = scales.length - total(blocks.map(({ equationCount }) => equationCount + 1));
    this.charts = blocks.map((_, block) => this.randomRow(block));
  }

  axesOf(block: number): number[] {
    return range(this.blocks[block].size).map((offset) => this.firsts[block] + offset);
  }

  /** Its coefficients vanish on the coordinates of a block beyond the first `used`. */
  randomSection(used = Number.POSITIVE_INFINITY): Matrix[] {
    const row = (block: number): Gaussian[] =>
      this.randomRow(block).map((entry, k) => (k < used ? entry : Gaussian.ZERO));
    return this.blocks.map(({ equationCount }, block) => range(equationCount).map(() => row(block)));
  }

  formsOf(section: readonly Matrix[]): Polynomial[] {
    return section.flatMap((rows, block) =>
      rows.map((row) =>
        padded(linearForm(row), this.firsts[block], this.coordinateCount - this.firsts[block] - row.length),
      ),
    );
  }

  chartEquations(): TypedPolynomial[] {
    return this.formsOf(this.charts.map((row) => [row])).map((form) =>
      plain(form.sub(Polynomial.constant(this.coordinateCount))),
    );
  }

  inChart(point: readonly Complex[]): Complex[] {
    return this.blocks.flatMap((_, block) => {
      const coordinates = this.axesOf(block).map((axis) => point[axis]);
      const value = coordinates.reduce(
        (sum, entry, k) => sum.add(entry.mul(this.charts[block][k].toComplex())),
        Complex.ZERO,
      );
      return coordinates.map((entry) => entry.div(value));
    });
  }

  /** The variety must be given by as many equations as its codimension. */
  move(
    variety: readonly TypedPolynomial[],
    from: readonly Matrix[],
    to: readonly Matrix[],
    points: Move['points'],
  ): Move {
    const basisOf = (block: number): TypedPolynomial[] =>
      this.axesOf(block).map((axis) => plain(Polynomial.variable(this.coordinateCount, axis)));
    return {
      fixed: [...variety, ...this.chartEquations()],
      sections: this.blocks.map((_, block) => ({ basis: basisOf(block), from: from[block], to: to[block] })),
      points: points.map((point) => this.inChart(point)),
    };
  }

  private randomRow(block: number): Gaussian[] {
    return this.axesOf(block).map((axis) =>
      this.random.exactUnit().mul(Gaussian.powerOfTwo(-this.scales[axis])),
    );
  }
}
