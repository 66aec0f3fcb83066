// The square systems that random problems begin from. An equation is a product of `factors`, which are pairs of a
// polynomial and a power, or has `coefficients` in a `space`.
import { Gaussian } from '../../../dist/host/polynomial/gaussian.js';
import { range } from '../../../dist/host/vector.js';
import { combination, productOf } from './dice.js';

export const plain = (...polynomials) => ({ factors: polynomials.map((polynomial) => [polynomial, 1]) });

/** The equation times its denominator. */
export function polynomialOf({ factors, space, coefficients }) {
  return space
    ? combination(space.elements, coefficients)
    : productOf(factors.map(([factor, power]) => factor.pow(power)));
}

function general(draw, shape) {
  const isPlanted = draw.dice.chance(0.6);
  const polynomials = draw.degrees().map((degree) => draw[shape](degree));
  return { equations: polynomials.map((each) => plain(isPlanted ? draw.throughPoint(each) : each)) };
}

/** Factors in one coordinate u, which vanishes at the point. */
const CLUSTERS = {
  'simple root': (u) => [[u, 1]],
  'multiple root': (u, { dice }) => [[u, dice.integer(2, 4)]],
  'irrational roots': (u, draw) => [[u.pow(2).add(draw.one, draw.number()), draw.dice.pick([1, 1, 2])]],
  'close roots': (u, { one, dice }) => [
    [u, dice.pick([1, 1, 1, 2])],
    [u.add(one, dice.epsilon()), 1],
  ],
  'nearly real roots': (u, { one, dice }) => [[u.pow(2).add(one, dice.epsilon().pow(2)), 1]],
  'huge root': (u, { one, dice }) => [[u.scale(dice.epsilon()).sub(one), 1]],
  'tiny root': (_, { one, dice, coordinates }, axis) => [[coordinates[axis].add(one, dice.epsilon()), 1]],
};

/** A grid of roots, in coordinates that may be skew or bent. */
function grid(draw, kinds) {
  const { dice, coordinates, n } = draw;
  const isSkew = dice.chance(0.7);
  const equations = range(n).map((axis) => {
    const bend = axis === 1 && n === 2 && dice.chance(0.25) ? [coordinates[0].pow(2)] : [];
    const u = draw.throughPoint(draw.mixture([...(isSkew ? coordinates : [coordinates[axis]]), ...bend]));
    const factors = [];
    const degree = dice.integer(1, [8, 4, 2, 2][n - 1]);
    do {
      const kind =
        axis > 1 ? dice.pick(['simple root', 'irrational roots']) : dice.pick(Object.keys(CLUSTERS));
      kinds.add(kind);
      factors.push(...CLUSTERS[kind](factors.length ? u.add(draw.one, draw.number()) : u, draw, axis));
    } while (polynomialOf({ factors }).degree() < degree);
    return { factors };
  });
  if (dice.chance(0.3)) return { equations };
  const polynomials = equations.map(polynomialOf).sort((f, g) => f.degree() - g.degree());
  const isMixed = dice.chance(0.6);
  return {
    equations: polynomials.map((f, k) => plain(isMixed ? draw.mixture(polynomials.slice(0, k + 1)) : f)),
  };
}

/** The gradients at the point span less than the whole space. */
function singularPoint(draw) {
  const local = draw.coordinates.map((coordinate) => draw.throughPoint(coordinate));
  const gradients = range(draw.dice.integer(0, draw.n - 1)).map(() => draw.mixture(local));
  const equations = draw.degrees(2).map((degree) => {
    const higher = draw.monomials(2, degree, local);
    return plain(
      draw.mixture([...gradients, ...draw.dice.some(higher, draw.dice.pick([2, 3, higher.length]))]),
    );
  });
  return { equations };
}

/** The forms of highest degree share a factor. */
function meetingAtInfinity(draw) {
  const { dice } = draw;
  const form = (degree) => draw.mixture(draw.monomials(degree, degree));
  const shared = dice.pick([form(1), form(2), form(1).pow(2)]);
  const equations = draw.degrees(shared.degree()).map((degree) => {
    const lower = draw.dense(Math.max(0, degree - dice.pick([1, 1, 2])));
    return plain(shared.mul(form(degree - shared.degree())).add(lower));
  });
  return { equations };
}

/** Where the polynomials of `curve` all vanish, no root is isolated. */
function commonFactor(draw) {
  const { dice, n } = draw;
  const shape = (degree) => (dice.chance(0.6) ? draw.dense(degree) : draw.sparse(degree));
  const factor = shape(n === 2 ? dice.integer(1, 2) : 1);
  const sharing = dice.integer(2, n);
  const isPlanted = dice.chance(0.5);
  const equations = draw.degrees(factor.degree() + 1).map((degree, k) => {
    const drawn = shape(k < sharing ? degree - factor.degree() : degree);
    const rest = isPlanted ? draw.throughPoint(drawn) : drawn;
    if (k >= sharing) return plain(rest);
    return dice.chance(0.3) ? plain(factor, rest) : plain(factor.mul(rest));
  });
  return { equations, curve: [factor] };
}

/** All equations lie in the ideal of a curve. */
function commonCurve(draw) {
  const curve = range(draw.n - 1).map((k) => draw.dense(k === 0 && draw.n < 4 ? draw.dice.integer(1, 2) : 1));
  const member = (degree) => draw.mixture(curve.map((g) => g.mul(draw.dense(degree - g.degree()))));
  return { equations: draw.degrees(2).map((degree) => plain(member(degree))), curve };
}

/** Members of one or two spaces whose elements share a quadric, so that they have fewer roots than their monomials. */
function sections(draw, kinds) {
  const { dice, n, coordinates, one } = draw;
  const drawSpace = (name) => {
    const quadric = dice.chance(0.5)
      ? combination(
          coordinates.map((x) => x.pow(2)),
          coordinates.map(() => Gaussian.ONE),
        )
      : draw.sparse(2);
    const pool = [...draw.monomials(2, 2), ...(n < 4 ? coordinates.map((x) => x.mul(quadric)) : [])];
    const varying = [
      ...dice.some(coordinates, dice.pick([n, n, n - 1])),
      quadric,
      ...dice.some(pool, dice.integer(1, 2)),
    ];
    const kind = dice.pick(['space with 1', 'space without 1', 'base point']);
    kinds.add(kind);
    if (kind === 'space with 1') return { name, elements: [one, ...varying] };
    return {
      name,
      elements: kind === 'base point' ? varying.map((each) => draw.throughPoint(each)) : varying,
    };
  };
  const spaces = (n > 1 && dice.chance(0.25) ? ['V', 'W'] : ['V']).map(drawSpace);
  const equations = range(n).map((k) => {
    const space = spaces[k % spaces.length];
    return { space, coefficients: draw.numbers(space.elements.length) };
  });
  return { equations, spaces };
}

/** `unknowns` is the least number that the kind needs. Only degenerate kinds are often disturbed. */
export const SYSTEMS = {
  dense: { weight: 2, unknowns: 1, build: (draw) => general(draw, 'dense') },
  sparse: { weight: 4, unknowns: 1, build: (draw) => general(draw, 'sparse') },
  sections: { weight: 5, unknowns: 1, build: sections },
  grid: { weight: 7, unknowns: 1, build: grid },
  'singular point': { weight: 3, unknowns: 1, build: singularPoint, isDegenerate: true },
  'meeting at infinity': { weight: 3, unknowns: 2, build: meetingAtInfinity, isDegenerate: true },
  'common factor': { weight: 3, unknowns: 2, build: commonFactor, isDegenerate: true },
  'common curve': { weight: 1, unknowns: 3, build: commonCurve, isDegenerate: true },
};
