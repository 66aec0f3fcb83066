import { Random } from '../../dist/host/random.js';

/** Rows of examples/p3p.khov for three points in a cube of side 2, each with the true distances to them. */
export function* photographs(count, [near, far]) {
  const random = new Random(1, 'photographs');
  const cosine = (u, v) => u.reduce((sum, x, k) => sum + x * v[k], 0) / Math.hypot(...u) / Math.hypot(...v);
  const side = (u, v) => Math.hypot(...u.map((x, k) => x - v[k]));
  for (let left = count; left > 0; left--) {
    const distance = near * (far / near) ** random.uniform();
    const [p, q, r] = [0, 1, 2].map(() =>
      [0, 0, distance].map((centre) => centre + 2 * random.uniform() - 1),
    );
    const row = {
      cxy: cosine(p, q),
      cxz: cosine(p, r),
      cyz: cosine(q, r),
      a: side(p, q),
      b: side(p, r),
      c: side(q, r),
    };
    yield { row, pose: [p, q, r].map((point) => Math.hypot(...point)) };
  }
}

/** What is wrong with the answer for a photograph. */
export function flawsOf({ row, paths, solutions }, { pose }) {
  const isNear = (point, other, share) =>
    point.every((z, axis) => z.sub(other[axis]).abs() <= share * z.abs());
  const hasTwin = (own, image) =>
    solutions.some((other) => other !== own && other.real === own.real && isNear(other.point, image, 1e-9));
  const flaws = {
    short: solutions.length !== 8 || paths.failed > 0,
    doubled: solutions.some((each) => hasTwin(each, each.point)),
    unpaired: solutions.some(
      (each) =>
        !each.real &&
        !hasTwin(
          each,
          each.point.map((z) => z.conjugate()),
        ),
    ),
    // The cosines are rounded, which moves a distant pose.
    'no true pose': !solutions.some(({ point, real }) => real && isNear(point, pose, 1e-3)),
  };
  return Object.keys(flaws).flatMap((flaw) => (flaws[flaw] ? `row ${row}: ${flaw}` : []));
}
