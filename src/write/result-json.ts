import type { ListedResult, Solution } from '../solve/result.ts';

const FORMAT = 1;

/** In pieces, since a million solutions would not fit in one string. Each solution has a line. */
export function* resultAsJson({ solutions, recording: _, ...summary }: ListedResult): Generator<string> {
  const fields = Object.entries({ format: FORMAT, ...summary });
  yield `{\n${fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)},\n`).join('')}  "solutions": [`;
  let index = 0;
  for (const solution of solutions) yield `${index++ > 0 ? ',' : ''}\n    ${solutionAsJson(solution)}`;
  yield `${solutions.length > 0 ? '\n  ' : ''}]\n}\n`;
}

export function solutionAsJson(solution: Solution): string {
  const { point, real, singular, multiplicity, residual, condition, certified, digits, sensitive } = solution;
  const extras = `${sensitive ? ',"sensitive":true' : ''}${digits ? `,"digits":${JSON.stringify(digits)}` : ''}`;
  const estimates = `"residual":${roughly(residual)},"condition":${roughly(condition)}`;
  return `{"point":[${point.map(({ re, im }) => `[${re},${im}]`)}],"real":${real},"singular":${singular},"multiplicity":${multiplicity},${estimates},"certified":${certified}${extras}}`;
}

function roughly(estimate: number): string {
  return Number.isFinite(estimate) ? (estimate === 0 ? '0' : estimate.toPrecision(3)) : 'null';
}
