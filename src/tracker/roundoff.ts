/** The relative error of one operation, to the nearest power of ten. Bounds on noise are stated as multiples of these. */
export const ROUNDOFF = { double: 1e-16, doubleDouble: 1e-32 } as const;

/** Where a point's coordinates must all be measured, one below this share of the largest is measured by that share. */
export const SMALL_SHARE = 1e-3;
