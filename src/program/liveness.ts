import { Op, operandCount, type Program, realNodes, ZERO } from './program.ts';

/** The most real numbers that are alive at once when a program runs in its own order. Its inputs are not counted. */
export function mostAlive(program: Program): number {
  const { ops, a, b, outputs } = program;
  const real = realNodes(program);
  const isAlive = new Uint8Array(ops.length);
  let alive = 0;
  const need = (node: number): void => {
    if (node === ZERO || isAlive[node] || ops[node] < Op.Decay) return;
    isAlive[node] = 1;
    alive += 2 - real[node];
  };
  for (const node of outputs) need(node);
  let most = alive;
  for (let node = ops.length - 1; node >= 0; node--) {
    if (isAlive[node]) alive -= 2 - real[node];
    for (const operand of [a[node], b[node]].slice(0, operandCount(ops[node]))) need(operand);
    most = Math.max(most, alive);
  }
  return most;
}
