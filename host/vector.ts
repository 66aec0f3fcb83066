/** Small vectors of integers: exponents, weights and gradings. */
export type Vector = readonly number[];

export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

export function ones(length: number): number[] {
  return new Array<number>(length).fill(1);
}

export function unitVector(length: number, index: number, value = 1): number[] {
  const vector = zeros(length);
  vector[index] = value;
  return vector;
}

export function range(length: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < length; index++) indices.push(index);
  return indices;
}

export function plus(a: Vector, b: Vector): number[] {
  return a.map((entry, index) => entry + b[index]);
}

export function minus(a: Vector, b: Vector): number[] {
  return a.map((entry, index) => entry - b[index]);
}

export function total(vector: Vector): number {
  let sum = 0;
  for (let index = 0; index < vector.length; index++) sum += vector[index];
  return sum;
}

export function largest(vector: Vector): number {
  return vector.reduce((most, entry) => Math.max(most, entry), Number.NEGATIVE_INFINITY);
}

export function smallest(vector: Vector): number {
  return vector.reduce((least, entry) => Math.min(least, entry), Number.POSITIVE_INFINITY);
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** Whether the monomial with exponents a divides the one with exponents b. */
export function divides(a: Vector, b: Vector): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] > b[index]) return false;
  return true;
}

/** A map key. It is faithful for entries from -32768 to 32767. */
export function keyOf(vector: Vector): string {
  return String.fromCharCode(...vector);
}

/** The items that share a key, in order of first appearance. */
export function groupBy<T>(items: Iterable<T>, key: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const itemKey = key(item);
    const group = groups.get(itemKey);
    if (group) group.push(item);
    else groups.set(itemKey, [item]);
  }
  return [...groups.values()];
}

/** The vectors without repeats, in order of first appearance. */
export function distinct(vectors: Iterable<Vector>): Vector[] {
  return groupBy(vectors, keyOf).map(([first]) => first);
}

/** The items in order, in lists of this size. The last may be shorter. */
export function chunks<T>(items: readonly T[], size: number): T[][] {
  return range(Math.ceil(items.length / size)).map((index) => items.slice(index * size, (index + 1) * size));
}
