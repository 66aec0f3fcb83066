import { complexArithmetic } from './complex.ts';
import { df64Arithmetic } from './df64.ts';
import { wgsl } from './template.ts';

/** The size of a `Wide`, in 32-bit words, and the exponent of zero. */
export const [WIDE_WORDS, ZERO_EXPONENT] = [10, -1_000_000];

/**
 * Complex numbers of about 27 digits and of any size: a sum of four singles, times a power of two. As in df64, errors are
 * small against the terms, not against a result that cancels. Loops over limbs are to be unrolled.
 */
export const wideArithmetic = wgsl`
${complexArithmetic}
${df64Arithmetic}

const ZERO_EXPONENT = ${ZERO_EXPONENT};

alias Limbs = array<vec2f, 4>;

// Each limb is some 24 bits below the one before, and the largest part of any is between 1 and 2.
struct Wide {
  limbs: Limbs,
  exponent: i32,
}

// Zero for a shift that leaves nothing of the last limb.
fn powerOfTwo(exponent: i32) -> f32 {
  return select(0.0, bitcast<f32>((127 + min(exponent, 127)) << 23u), exponent > -120);
}

fn leading(a: Wide) -> vec2f {
  return a.limbs[0] + (a.limbs[1] + (a.limbs[2] + a.limbs[3]));
}

// The binary logarithm of its size.
fn order(a: Wide) -> f32 {
  return f32(a.exponent) + log2(size(leading(a)) + 1e-30);
}

fn normalisedWide(limbs: Limbs, exponent: i32) -> Wide {
  let parts = max(max(abs(limbs[0]), abs(limbs[1])), max(abs(limbs[2]), abs(limbs[3])));
  let largest = max(parts.x, parts.y);
  let shift = (bitcast<i32>(largest) >> 23u) - 127;
  let isZero = largest < 1e-35 || exponent < ZERO_EXPONENT / 2;
  let scale = select(powerOfTwo(-shift), 0.0, isZero);
  let scaled = Limbs(limbs[0] * scale, limbs[1] * scale, limbs[2] * scale, limbs[3] * scale);
  return Wide(scaled, select(min(exponent + shift, -ZERO_EXPONENT / 8), ZERO_EXPONENT, isZero));
}

fn widened(a: vec2f, exponent: i32) -> Wide {
  return normalisedWide(Limbs(a, vec2f(), vec2f(), vec2f()), exponent);
}

// Adds to a limb, and gives what is left for the next.
fn carry(limb: ptr<function, vec2f>, term: vec2f) -> vec2f {
  let sum = exactSum(*limb, term);
  *limb = sum.xy;
  return sum.zw;
}

// c + sign a b.
fn plusProduct(c: Wide, sign: f32, a: Wide, b: Wide) -> Wide {
  let exponent = max(c.exponent, a.exponent + b.exponent);
  let ofSum = powerOfTwo(c.exponent - exponent);
  let ofProduct = sign * powerOfTwo(a.exponent + b.exponent - exponent);
  var first = c.limbs[0] * ofSum;
  var second = c.limbs[1] * ofSum;
  var third = c.limbs[2] * ofSum;
  var fourth = c.limbs[3] * ofSum;
  var left = Limbs(a.limbs[0] * ofProduct, a.limbs[1] * ofProduct, a.limbs[2] * ofProduct, a.limbs[3] * ofProduct);
  // First times the real part of b, and then i a times its imaginary part.
  for (var part = 0u; part < 2u + opaqueZero(); part++) {
    var right: Limbs;
    @unroll for (var k = 0u; k < 4u; k++) {
      right[k] = select(b.limbs[k].xx, b.limbs[k].yy, part == 1u);
    }
    let top = exactProduct(left[0], right[0]);
    fourth += carry(&third, carry(&second, carry(&first, top.xy)));
    fourth += carry(&third, carry(&second, top.zw));
    @unroll for (var k = 0u; k < 2u; k++) {
      let product = exactProduct(left[k], right[1u - k]);
      fourth += carry(&third, carry(&second, product.xy));
      fourth += carry(&third, product.zw);
    }
    @unroll for (var k = 0u; k < 3u; k++) {
      let product = exactProduct(left[k], right[2u - k]);
      fourth += carry(&third, product.xy) + product.zw;
    }
    @unroll for (var k = 0u; k < 4u; k++) {
      fourth += left[k] * right[3u - k];
      left[k] = vec2f(-left[k].y, left[k].x);
    }
  }
  @unroll for (var sweep = 0u; sweep < 2u; sweep++) {
    fourth = carry(&third, rounded(fourth));
    third = carry(&second, third);
    second = carry(&first, second);
  }
  return normalisedWide(Limbs(first, second, third, fourth), exponent);
}
`;
