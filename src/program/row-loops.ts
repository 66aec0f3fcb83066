import { groupBy, range } from '../../host/vector.ts';
import { type Node, Op, operandCount, type Program, rowLength, ZERO } from './program.ts';

/** Equations that differ only in their coefficients, as the members of one space do. One loop can work them all out. */
export interface RowLoop {
  readonly rows: readonly number[];
  /** For each row, the nodes that no other row needs, in corresponding order. */
  readonly nodes: readonly (readonly Node[])[];
}

/** Loops read their coefficients more slowly, so they are only for programs that are slow to compile. */
const FEWEST_SAVED = 1_500;
const [UNUSED, COMMON] = [-1, -2];

export function rowLoops(program: Program): RowLoop[] {
  const { ops, a, b, outputs, realSlots } = program;
  const width = rowLength(program);
  const operandsOf = (node: Node): Node[] => [a[node], b[node]].slice(0, operandCount(ops[node]));
  const owners = new Int32Array(ops.length).fill(UNUSED);
  const claim = (node: Node, owner: number): void => {
    const isOwnable = operandCount(ops[node]) > 0 || ops[node] === Op.Shared;
    owners[node] = isOwnable && (owners[node] === UNUSED || owners[node] === owner) ? owner : COMMON;
  };
  for (const [cell, node] of outputs.entries()) if (node !== ZERO) claim(node, Math.floor(cell / width));
  for (const node of range(ops.length).reverse())
    if (owners[node] !== UNUSED) for (const operand of operandsOf(node)) claim(operand, owners[node]);

  const rows = range(program.equationCount).map((row) => ({ row, nodes: [] as Node[] }));
  const places = Int32Array.from(owners, (owner, node) => (owner >= 0 ? rows[owner].nodes.push(node) : 0));
  const nameOf = (node: Node): string =>
    node !== ZERO && owners[node] >= 0 ? `own ${places[node]}` : String(node);
  const shapeOf = ({ row, nodes }: (typeof rows)[number]): string => {
    const steps = nodes.map((node) =>
      ops[node] === Op.Shared
        ? realSlots[a[node]]
        : `${ops[node]} ${operandsOf(node).map(nameOf).sort()}${ops[node] === Op.Sub ? nameOf(a[node]) : ''}`,
    );
    return `${steps.join(';')} ${Array.from(outputs.subarray(row * width, (row + 1) * width), nameOf)}`;
  };
  const loops = groupBy(rows, shapeOf)
    .filter((alike) => alike.length > 1)
    .map((alike) => ({ rows: alike.map(({ row }) => row), nodes: alike.map(({ nodes }) => nodes) }));
  return loops.filter(({ nodes }) => (nodes.length - 1) * nodes[0].length >= FEWEST_SAVED);
}
