import { elimination } from './elimination.ts';
import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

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
  unknownCount,
  rateCount,
  coefficientVectors,
  home,
  evaluation,
}: UnrolledShape): string {
  return unroll(
    wgsl`
const COEFFICIENT_VECTORS = ${coefficientVectors}u;
const RATE_COUNT = ${rateCount}u;

alias Coefficients = array<vec4f, COEFFICIENT_VECTORS>;
#if ${home === 'private'}
@group(0) @binding(1) var<uniform> given: Coefficients;
var<private> coefficients: Coefficients;

fn loadShared() {
  @unroll for (var k = 0u; k < COEFFICIENT_VECTORS; k++) {
    coefficients[k] = given[k];
  }
}
#else
@group(0) @binding(1) var<${home}> coefficients: Coefficients;

// The layout of the pipeline has only the buffers that are mentioned.
fn loadShared() {
  _ = coefficients[0];
}
#endif

var<private> rates: array<f32, max(1u, RATE_COUNT)>;

fn loadOwn() {
  _ = allRates[0];
  let first = pathNumber / round.pathsPerSystem * RATE_COUNT;
  @unroll for (var k = 0u; k < RATE_COUNT; k++) {
    rates[k] = allRates[first + k];
  }
}

fn linearise(x: Vector, t: f32, weights: Weights) -> Linearisation {
  // Each row holds the derivatives by the unknowns, the value, and the derivative by time.
  var m: array<array<vec2f, N + 2u>, N>;
  ${evaluation}
  ${elimination(unknownCount)}
  var result: Linearisation;
  @unroll for (var j = 0u; j < N; j++) {
    result.correction[j] = -m[j][N];
    result.tangent[j] = -m[j][N + 1u];
  }
  return result;
}`,
    { N: unknownCount },
  );
}
