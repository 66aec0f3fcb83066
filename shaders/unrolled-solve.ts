import { elimination } from './elimination.ts';
import { unrolled, wgsl } from './template.ts';

export interface UnrolledShape {
  readonly unknownCount: number;
  readonly rateCount: number;
  readonly coefficientVectors: number;
  /** Uniform memory is faster than storage, and small. A private copy is for llvmpipe, which within a loop reads either lane by lane. */
  readonly home: 'private' | 'uniform' | 'storage';
  /** Statements that fill the matrix. */
  readonly evaluation: string;
}

/** `linearise` for small systems: the evaluation and the elimination, written out in full. */
export function unrolledSolve({
  unknownCount: n,
  rateCount,
  coefficientVectors,
  home,
  evaluation,
}: UnrolledShape): string {
  return wgsl`
alias Coefficients = array<vec4f, ${coefficientVectors}>;
#if ${home === 'private'}
@group(0) @binding(1) var<uniform> given: Coefficients;
var<private> coefficients: Coefficients;

fn loadShared() {
  ${unrolled(0, coefficientVectors, (k) => `coefficients[${k}] = given[${k}];`)}
}
#else
@group(0) @binding(1) var<${home}> coefficients: Coefficients;

// The layout of the pipeline has only the buffers that are mentioned.
fn loadShared() {
  _ = coefficients[0];
}
#endif

var<private> rates: array<f32, ${Math.max(1, rateCount)}>;

fn loadOwn() {
  _ = allRates[0];
  let first = pathNumber / round.pathsPerSystem * ${rateCount}u;
  ${unrolled(0, rateCount, (k) => `rates[${k}] = allRates[first + ${k}u];`)}
}

fn linearise(x: Vector, t: f32, weights: Weights) -> Linearisation {
  // Each row holds the derivatives by the unknowns, the value, and the derivative by time.
  var m: array<array<vec2f, ${n + 2}>, ${n}>;
  ${evaluation}
  ${elimination(n)}
  var result: Linearisation;
  ${unrolled(0, n, (row) => `result.correction[${row}] = -m[${row}][${n}]; result.tangent[${row}] = -m[${row}][${n + 1}];`)}
  return result;
}`;
}
