import { complexArithmetic } from './complex.ts';
import { df64For } from './df64.ts';
import { wgsl } from './template.ts';

/** Each trial is three numbers a, b and c. They are replaced by results that the host compares with its own. */
export const selfTest = (software: boolean): string => wgsl`
@group(0) @binding(0) var<storage, read_write> numbers: array<vec4f>;

// The host leaves the first number zero.
fn opaqueZero() -> u32 {
  return zero;
}
var<private> zero: u32;
${complexArithmetic}
${df64For(software)}

@compute @workgroup_size(16)
fn main(@builtin(local_invocation_index) trial: u32) {
  zero = bitcast<u32>(numbers[0].x);
  let at = 1u + 3u * trial;
  let a = numbers[at];
  let b = numbers[at + 1u];
  numbers[at] = addExtended(multiplyExtended(a, b), numbers[at + 2u]);
  numbers[at + 1u] = vec4f(times(a.xy, reciprocal(b.xy)), decay(size(a.xy)), 0.0);
}
`;
