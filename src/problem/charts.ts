// Homogeneous coordinates as affine ones, with an equation that fixes their scale.
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import type { Vector } from '../../host/vector.ts';
import type { Formula, Name } from './syntax.ts';

const SCALE = 10 ** 9;

/** An equation for each group of axes. It is general, so that it misses no point, and real, so that real points stay so. */
export function chartsOf(variables: readonly Name[], homogeneousGroups: readonly Vector[]): Formula[] {
  const random = new Random(0, 'charts');
  return homogeneousGroups.map((axes) =>
    chartOf(
      axes.map((axis) => variables[axis]),
      random,
    ),
  );
}

function chartOf(coordinates: readonly Name[], random: Random): Formula {
  const { place } = coordinates[0];
  const terms = coordinates.map((name): Formula => {
    const value = Gaussian.of(BigInt(random.integer(SCALE / 10, SCALE)), 0n, BigInt(SCALE));
    return { kind: 'product', operands: [{ kind: 'number', value, place }, name], place };
  });
  return { kind: 'sum', operands: [...terms, { kind: 'number', value: Gaussian.MINUS_ONE, place }], place };
}
