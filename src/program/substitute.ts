import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { range } from '../../host/vector.ts';
import { ProgramBuilder } from './builder.ts';
import { type Instance, type Node, Op, operandCount, valueNode, ZERO } from './program.ts';

/** The factor of each unknown that it has. */
export type LinearForm = ReadonlyMap<number, Gaussian>;

/** The stages of one program, with a linear form in place of each unknown. */
export function substituted(stages: readonly Instance[], forms: readonly LinearForm[]): Instance[] {
  const { program } = stages[0];
  const { ops, a, b } = program;
  const builder = new ProgramBuilder(program.unknownCount, stages.length);
  for (const _ of range(program.rateCount)) builder.rate();
  const nodes = new Int32Array(ops.length);
  const repeated = (node: Node): Node => {
    const op = ops[node];
    if (op === Op.Shared) return builder.shared(...stages.map(({ exact }) => exact[a[node]]));
    if (op !== Op.Unknown)
      return operandCount(op) === 0
        ? builder.repeat(op, a[node], b[node])
        : builder.repeat(op, nodes[a[node]], nodes[b[node]]);
    return [...forms[a[node]]].reduce((sum, [axis, factor]) => {
      const isOne = factor.equals(Gaussian.ONE);
      return builder.add(
        sum,
        builder.mul(isOne ? builder.one : builder.shared(factor), builder.unknown(axis)),
      );
    }, ZERO);
  };
  for (const node of program.valueSteps) nodes[node] = repeated(node);
  return builder.build(range(program.equationCount).map((equation) => nodes[valueNode(program, equation)]));
}
