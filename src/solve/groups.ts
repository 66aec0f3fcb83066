import { Complex } from 'complex.js';
import type { Problem } from '../problem/problem.ts';
import { SolutionList, type Solutions } from './solution-list.ts';

/** Takes the points out of their charts: in each homogeneous group the first nonzero coordinate becomes 1. */
export function scaledByGroup(solutions: Solutions, groups: Problem['homogeneousGroups'] = []): Solutions {
  if (groups.length === 0) return solutions;
  let scaled: SolutionList | undefined;
  for (const solution of solutions) {
    const point = [...solution.point];
    for (const axes of groups) {
      const [first, ...others] = axes.filter((axis) => !point[axis].isZero());
      // Adding 0 turns -0 into 0.
      for (const axis of others) point[axis] = point[axis].div(point[first]).add(0);
      point[first] = Complex.ONE;
    }
    scaled ??= new SolutionList(point.length, solutions.length);
    scaled.push({ ...solution, point });
  }
  scaled?.sort();
  return scaled ?? solutions;
}
