import { df64Arithmetic } from './df64.ts';
import { wgsl } from './template.ts';

/**
 * The arithmetic of a team, in f32 or df64. A `Pack` is as many entries of a row as one access to memory can move, and
 * ROW_PACKS of them hold a row without its first entry.
 */
export function teamNumbers(n: number, isExtended: boolean): string {
  return wgsl`
alias Pack = vec4f;

// Scaled first, since the square of a pivot may be out of range. Zero for zero.
fn roughInverse(a: vec2f) -> vec2f {
  let scale = 1.0 / (size(a) + 1e-30);
  return reciprocal(a * scale) * scale;
}

#if ${isExtended}
${df64Arithmetic}
alias Number = vec4f;
const PACK_SIZE = 1u;
const ROW_PACKS = ${n + 1}u;

fn opaqueZero() -> u32 { return round.zero; }
fn widened(a: vec2f) -> Number { return vec4f(a, 0.0, 0.0); }
fn add(a: Number, b: Number) -> Number { return addExtended(a, b); }
fn multiply(a: Number, b: Number) -> Number { return multiplyExtended(a, b); }

// One step of Newton's method doubles the digits.
fn invert(a: Number) -> Number {
  let rough = roughInverse(a.xy);
  let error = add(widened(vec2f(1.0, 0.0)), -multiply(a, widened(rough)));
  return exactSum(rough, times(rough, error.xy));
}

fn packOf(row: u32, pack: u32) -> Pack { return entry(row, pack); }
fn leading(pack: Pack) -> Number { return pack; }
fn shifted(pack: Pack, next: Pack) -> Pack { return next; }
fn plusMultiple(pack: Pack, factor: Number, other: Pack) -> Pack { return add(pack, multiply(factor, other)); }
#else
alias Number = vec2f;
const PACK_SIZE = 2u;
const ROW_PACKS = ${Math.ceil((n + 1) / 2)}u;

fn widened(a: vec2f) -> Number { return a; }
fn add(a: Number, b: Number) -> Number { return a + b; }
fn multiply(a: Number, b: Number) -> Number { return times(a, b); }
fn invert(a: Number) -> Number { return roughInverse(a); }

fn packOf(row: u32, pack: u32) -> Pack { return Pack(entry(row, min(2u * pack, N + 1u)), entry(row, min(2u * pack + 1u, N + 1u))); }
fn leading(pack: Pack) -> Number { return pack.xy; }
fn shifted(pack: Pack, next: Pack) -> Pack { return Pack(pack.zw, next.xy); }
fn plusMultiple(pack: Pack, factor: Number, other: Pack) -> Pack {
  return Pack(lessProduct(pack.xy, -factor, other.xy), lessProduct(pack.zw, -factor, other.zw));
}
#endif
`;
}
