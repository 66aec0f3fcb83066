import { Complex } from 'complex.js';
import { BigComplex } from '../../host/polynomial/big-complex.ts';

/** A complex vector, as real and imaginary parts in turn. */
export type Point = Float64Array;

export interface Position {
  readonly time: number;
  readonly point: Point;
}

/** A point at any precision. */
export interface BigPoint {
  readonly coordinates: readonly BigComplex[];
  /** For each coordinate, the binary logarithm of an estimate from above of its error. */
  readonly errors: readonly number[];
}

/** Larger parts are cut down to this, so that sums of them stay finite. */
export const LARGEST_PART = 1e300;

const POOL_LENGTH = 1024;
let pool = new ArrayBuffer(0);
let poolOffset = 0;

/** So many zeros. They share a buffer with other points, since a buffer of their own costs more than a step of a path. */
export function newPoint(length: number): Point {
  if (poolOffset + 8 * length > pool.byteLength) {
    pool = new ArrayBuffer(8 * Math.max(POOL_LENGTH, length));
    poolOffset = 0;
  }
  poolOffset += 8 * length;
  return new Float64Array(pool, poolOffset - 8 * length, length);
}

export function copyOf(point: ArrayLike<number>): Point {
  const copy = newPoint(point.length);
  copy.set(point);
  return copy;
}

export function pointOf(coordinates: readonly Complex[]): Point {
  const point = newPoint(2 * coordinates.length);
  for (const [index, { re, im }] of coordinates.entries()) {
    point[2 * index] = re;
    point[2 * index + 1] = im;
  }
  return point;
}

export function coordinatesOf(point: Point): Complex[] {
  return Array.from({ length: point.length / 2 }, (_, index) =>
    Complex(point[2 * index], point[2 * index + 1]),
  );
}

export function bigCoordinatesOf(point: Point): BigComplex[] {
  return Array.from({ length: point.length / 2 }, (_, index) =>
    BigComplex.fromDoubles(point[2 * index], point[2 * index + 1]),
  );
}

/** The size that a coordinate which is zero is measured by: 1, unless the whole point is smaller. A binary logarithm. */
export function unitOf(coordinates: readonly BigComplex[]): number {
  const largest = Math.max(...coordinates.map(({ size }) => size));
  return Number.isFinite(largest) ? Math.min(0, largest) : 0;
}

export function weightsOf(coordinates: readonly BigComplex[]): number[] {
  const unit = unitOf(coordinates);
  return coordinates.map((entry) => (entry.isZero() ? unit : entry.size));
}

export function roundedPoint(coordinates: readonly BigComplex[]): Point {
  const parts = coordinates.flatMap((entry) => entry.toDoubles());
  return copyOf(parts.map((part) => Math.max(-LARGEST_PART, Math.min(LARGEST_PART, part))));
}

/** The modulus of a coordinate to within a factor of 1.42. It cannot overflow. */
export function sizeAt(point: Point, index: number): number {
  return Math.abs(point[2 * index]) + Math.abs(point[2 * index + 1]);
}

/** Where a coordinate is raised to a power, its size would not do. */
export function modulusAt(point: Point, index: number): number {
  const size = sizeAt(point, index);
  return size && size * Math.sqrt((point[2 * index] / size) ** 2 + (point[2 * index + 1] / size) ** 2);
}

export function sizeOf(point: Point): number {
  let largest = 0;
  for (let index = 0; 2 * index < point.length; index++) largest = Math.max(largest, sizeAt(point, index));
  return largest;
}

/** The largest coordinate, each divided by its weight. Not a number if any is not. */
export function weightedSize(point: Point, weights: Float64Array): number {
  let largest = 0;
  for (let index = 0; index < weights.length; index++)
    largest = Math.max(largest, sizeAt(point, index) / weights[index]);
  return largest;
}

export function distanceAt(a: Point, b: Point, index: number): number {
  return Math.abs(a[2 * index] - b[2 * index]) + Math.abs(a[2 * index + 1] - b[2 * index + 1]);
}

/** Adds (re + im i) times `source` to the start of `target`. */
export function addMultiple(target: Point, source: Point, re: number, im: number): void {
  for (let at = 0; at < source.length; at += 2) {
    target[at] += re * source[at] - im * source[at + 1];
    target[at + 1] += re * source[at + 1] + im * source[at];
  }
}

export function isRealPoint(point: Point): boolean {
  for (let part = 1; part < point.length; part += 2) if (point[part] !== 0) return false;
  return true;
}

export function hasZeroCoordinate(point: Point): boolean {
  return point.some((part, at) => at % 2 === 0 && part === 0 && point[at + 1] === 0);
}
