import { complexArithmetic } from './complex.ts';
import { elimination } from './elimination.ts';
import { wgsl } from './template.ts';
import { unroll } from './unroll.ts';

export const PROBE = { unknowns: 4, meanIterations: 24 };

/** Work like the tracker's, for timing a device: eliminations, of which neighbours need different numbers. */
export function probe(): string {
  return unroll(wgsl`
${complexArithmetic}
const N = ${PROBE.unknowns}u;
override WORKGROUP_SIZE: u32;
@group(0) @binding(0) var<storage, read_write> numbers: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  var x: array<vec2f, N>;
  var weights: array<f32, N>;
  @unroll for (var j = 0u; j < N; j++) {
    x[j] = vec2f(numbers[0], f32(j));
    weights[j] = numbers[0];
  }
  let iterations = ${PROBE.meanIterations - 8}u + invocation.x * 7u % 17u;
  for (var turn = 0u; turn < iterations; turn++) {
    var m: array<array<vec2f, N + 2u>, N>;
    @unroll for (var row = 0u; row < N; row++) {
      @unroll for (var column = 0u; column < N + 2u; column++) {
        m[row][column] = x[(row + column) % N] + vec2f(select(0.0, 8.0, row == column), f32(column));
      }
    }
    ${elimination(PROBE.unknowns)}
    @unroll for (var j = 0u; j < N; j++) {
      x[j] = 0.1 * (m[j][N] + m[j][N + 1u]);
    }
  }
  var total = 0.0;
  @unroll for (var j = 0u; j < N; j++) {
    total += size(x[j]);
  }
  // It never is, but the compiler cannot know.
  if total < numbers[1] {
    numbers[1] = 1.0;
  }
}`);
}
