import { wgsl } from './template.ts';

/**
 * Complex numbers of about 14 digits, as vec4f: the high parts, then the low ones. WGSL promises none of what this
 * relies on, so each device is tested when it is opened. `opaqueZero` must return 0 from a buffer.
 * The compiler of a `software` adapter cancels terms but does not reorder them. It gets fewer guards, and is a quarter quicker.
 */
export function df64For(software: boolean): string {
  const inOrder = software ? '' : 'rounded';
  return wgsl`
// Compilers fold the error term of a sum to zero (gpuweb issues 2076 and 4562). They cannot see through this.
fn rounded(a: vec2f) -> vec2f {
  return bitcast<vec2f>(bitcast<vec2u>(a) ^ vec2u(opaqueZero()));
}

// The sum and its error, in both parts at once.
fn exactSum(a: vec2f, b: vec2f) -> vec4f {
  let sum = rounded(a + b);
  let part = rounded(sum - a);
  return vec4f(sum, ${inOrder}(a - ${inOrder}(sum - part)) + ${inOrder}(b - part));
}

fn topHalf(a: vec2f) -> vec2f {
  return bitcast<vec2f>(bitcast<vec2u>(a) & vec2u(0xfffff000u));
}

// fma need not be fused, so the factors are split into halves whose products are exact.
fn exactProduct(a: vec2f, b: vec2f) -> vec4f {
  let aTop = topHalf(a);
  let bTop = topHalf(b);
  let aRest = ${inOrder}(a - aTop);
  let bRest = ${inOrder}(b - bTop);
  let product = rounded(a * b);
  let crossed = ${inOrder}(${inOrder}(${inOrder}(aTop * bTop - product) + aTop * bRest) + aRest * bTop);
  return vec4f(product, crossed + aRest * bRest);
}

// Errors are small against the terms, not against a result that cancels. After a compensated operation the low part
// may be as large as the high one, which costs half as much and does no harm to a value that is only added up.
fn addCompensated(a: vec4f, b: vec4f) -> vec4f {
  let sum = exactSum(a.xy, b.xy);
  return vec4f(sum.xy, sum.zw + a.zw + b.zw);
}

fn normalised(a: vec4f) -> vec4f {
  return exactSum(a.xy, rounded(a.zw));
}

fn addExtended(a: vec4f, b: vec4f) -> vec4f {
  return normalised(addCompensated(a, b));
}

// It spares a compiler the work for a part that is known to be zero.
fn realPart(a: vec4f) -> vec4f {
  return vec4f(a.x, 0.0, a.z, 0.0);
}

fn scaleExtended(a: vec4f, real: vec4f) -> vec4f {
  let product = exactProduct(a.xy, real.xx);
  return vec4f(product.xy, product.zw + a.xy * real.z + a.zw * real.x);
}

// The same for a power of two, and for a factor that is its own top half.
fn scaleExactly(a: vec4f, real: vec4f) -> vec4f {
  return a * real.x;
}

fn scaleByHalf(a: vec4f, real: vec4f) -> vec4f {
  let top = topHalf(a.xy);
  let product = rounded(a.xy * real.x);
  return vec4f(product, ${inOrder}(${inOrder}(top * real.x - product) + ${inOrder}(a.xy - top) * real.x) + a.zw * real.x);
}

fn multiplyCompensated(a: vec4f, b: vec4f) -> vec4f {
  let first = exactProduct(a.xy, b.xx);
  let second = exactProduct(vec2f(-a.y, a.x), b.yy);
  return addCompensated(vec4f(first.xy, first.zw + times(a.xy, b.zw) + times(a.zw, b.xy)), second);
}

fn multiplyExtended(a: vec4f, b: vec4f) -> vec4f {
  return normalised(multiplyCompensated(a, b));
}
`;
}

/** With all the guards. */
export const df64Arithmetic = df64For(false);
