import { elimination, type RowMeasure } from './elimination.ts';
import { inBlocks, withEntriesApart } from './for-software.ts';
import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

export interface UnrolledShape {
  readonly unknownCount: number;
  /** Left out, the matrix is square, and its rows are measured by their derivatives. */
  readonly rowCount?: number;
  readonly measure?: RowMeasure;
  readonly rateCount: number;
  readonly coefficientVectors: number;
  /** Uniform memory is faster than storage, and small. A private copy is for llvmpipe, which within a loop reads either lane by lane. */
  readonly home: 'private' | 'uniform' | 'storage';
  readonly software: boolean;
  /** Statements that fill the matrix, one to a line. */
  readonly evaluation: string;
}

/** llvmpipe's compile time grows with the square of the reads that are written out. Those of rates cost the most. */
const MOST_READS = { coefficients: 128, rates: 16 };
/** The turns of a loop that takes their place. Each moves all that has been read. */
const COPY_TURNS = 24;

/** `linearise` for a lane: the evaluation and the elimination, written out in full. */
export function unrolledSolve(shape: UnrolledShape): string {
  const { unknownCount: n, rowCount = n, rateCount, coefficientVectors, home, software } = shape;
  const inputs = wgsl`
alias Coefficients = array<vec4f, ${coefficientVectors}>;
#if ${home === 'private'}
@group(0) @binding(1) var<uniform> given: Coefficients;
var<private> coefficients: Coefficients;

fn loadShared() {
  let first = 0u;
  ${copy('given', 'coefficients', coefficientVectors, coefficientVectors > MOST_READS.coefficients)}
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
  ${copy('allRates', 'rates', rateCount, software && rateCount > MOST_READS.rates)}
}
`;
  const linearise = wgsl`
fn linearise(x: Vector, t: f32, weights: Weights) -> Linearisation {
  // Each row holds the derivatives by the unknowns, the value, and the derivative by time.
  var m: array<array<vec2f, N + 2u>, ${rowCount}>;
  ${shape.evaluation}
  ${elimination(n, rowCount, shape.measure)}
  var result: Linearisation;
  @unroll for (var j = 0u; j < N; j++) {
    result.correction[j] = -m[j][N];
    result.tangent[j] = -m[j][N + 1u];
  }
  return result;
}`;
  const written = unroll(linearise, { N: n });
  return unroll(inputs) + (software ? inBlocks(withEntriesApart(written, n, rowCount)) : written);
}

/** Statements that fill a private array from a buffer's entries, which begin at `first`. In a loop they enter at its front. */
function copy(buffer: string, array: string, count: number, isLoop: boolean): string {
  const chunk = Math.ceil(count / COPY_TURNS);
  return wgsl`
#if ${isLoop}
  for (var left = ${Math.ceil(count / chunk)}u + round.zero; left > 0u; left--) {
    @unroll for (var k = ${chunk}u; k < ${count}u; k++) {
      ${array}[${count - 1 + chunk}u - k] = ${array}[${count - 1}u - k];
    }
    @unroll for (var k = 0u; k < ${chunk}u; k++) {
      ${array}[k] = ${buffer}[first + min((left - 1u) * ${chunk}u + k, ${count - 1}u)];
    }
  }
#else
  @unroll for (var k = 0u; k < ${count}u; k++) {
    ${array}[k] = ${buffer}[first + k];
  }
#endif
`;
}
