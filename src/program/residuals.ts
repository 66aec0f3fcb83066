import { ProgramBuilder } from './builder.ts';
import { type Instance, type Node, Op, operandCount, type Program, valueNode, ZERO } from './program.ts';

const known = new WeakMap<Program, Program>();

/**
 * A program in three times the unknowns: x, a second point y, and a tangent v. After the rows at x, its outputs are, for
 * each equation, H(y) and the derivative of H at y along (v, 1). Both vanish on a path, and they cost much less than rows.
 */
export function withResiduals(instance: Instance): Instance {
  const program = known.get(instance.program) ?? extended(instance.program);
  known.set(instance.program, program);
  return { ...instance, program };
}

function extended(program: Program): Program {
  const { unknownCount: n, equationCount, ops, a, b, valueSteps } = program;
  const builder = new ProgramBuilder(3 * n);
  const repeated = (node: Node, operands: Int32Array): Node =>
    operandCount(ops[node]) === 0
      ? builder.repeat(ops[node], a[node], b[node])
      : builder.repeat(ops[node], operands[a[node]], operands[b[node]]);
  const [atX, atY, along] = [0, 1, 2].map(() => new Int32Array(ops.length));
  for (let node = 0; node < ops.length; node++) atX[node] = repeated(node, atX);

  const derivativeOf = (node: Node): Node => {
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return builder.unknown(2 * n + x);
    if (op === Op.Time) return builder.one;
    if (op === Op.Decay) return builder.neg(builder.mul(builder.repeat(Op.Rate, x, 0), atY[node]));
    if (op === Op.Mul) return builder.add(builder.mul(along[x], atY[y]), builder.mul(along[y], atY[x]));
    return operandCount(op) === 0 ? ZERO : repeated(node, along);
  };
  for (const node of valueSteps) {
    atY[node] = ops[node] === Op.Unknown ? builder.unknown(n + a[node]) : repeated(node, atY);
    along[node] = derivativeOf(node);
  }

  const outputs = Array.from(program.outputs, (node) => (node === ZERO ? ZERO : atX[node]));
  for (let equation = 0; equation < equationCount; equation++) {
    const node = valueNode(program, equation);
    outputs.push(...(node === ZERO ? [ZERO, ZERO] : [atY[node], along[node]]));
  }
  return { ...program, ...builder.instructions(), unknownCount: 3 * n, outputs: Int32Array.from(outputs) };
}
