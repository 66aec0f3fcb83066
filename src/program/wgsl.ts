import { range } from '../../host/vector.ts';
import { type Node, Op, operandCount, type Program, realNodes, rowLength, ZERO } from './program.ts';
import { type RowLoop, rowLoops } from './row-loops.ts';

export interface Evaluation {
  /** Statements that read `x`, `t`, `rates` and `coefficients`, and fill the rows of `m`. */
  readonly code: string;
  /** The slots of shared data in the order that `coefficients` holds them, two to a vector. -1 is padding. */
  readonly slots: number[];
  /** Then some indices into `coefficients` vary. */
  readonly hasLoops: boolean;
}

/** A program as WGSL in single precision. Outside loops, `supplied` may give its own statements that define a node's `v`. */
export function emitWgsl(program: Program, supplied?: (node: Node) => string | undefined): Evaluation {
  const { ops, a, b, outputs } = program;
  const real = realNodes(program);
  const width = rowLength(program);
  const slots: number[] = [];
  const complex = (node: Node): string =>
    node === ZERO ? 'vec2f()' : real[node] ? `vec2f(v${node}, 0.0)` : `v${node}`;
  const expressionOf = (node: Node, offset: string): string => {
    const [x, y] = [a[node], b[node]];
    switch (ops[node] as Op) {
      case Op.Unknown:
        return `x[${x}]`;
      case Op.Time:
        return 't';
      case Op.One:
        return '1.0';
      case Op.Shared: {
        const place = slots.push(x) - 1;
        return `coefficients[${offset}${place >> 1}].${(place % 2 === 0 ? 'xy' : 'zw').slice(0, real[node] ? 1 : 2)}`;
      }
      case Op.Rate:
        return `rates[${x}]`;
      case Op.Decay:
        return `decay(rates[${x}] * t)`;
      case Op.Neg:
        return `-v${x}`;
      case Op.Mul:
        return real[x] || real[y] ? `v${x} * v${y}` : `times(v${x}, v${y})`;
      case Op.Add:
      case Op.Sub: {
        const sign = ops[node] === Op.Add ? '+' : '-';
        return real[node] ? `v${x} ${sign} v${y}` : `${complex(x)} ${sign} ${complex(y)}`;
      }
    }
  };
  const define = (node: Node, offset = ''): string => `let v${node} = ${expressionOf(node, offset)};`;
  const fill = (row: number, from: number): string[] =>
    range(width).map((column) => `m[${row}][${column}] = ${complex(outputs[from * width + column])};`);

  // Each turn shifts the rows up and fills the last, so that no index into the matrix varies.
  const loopOver = ({ rows, nodes }: RowLoop): string[] => {
    const pad = (): number => slots.push(...(slots.length % 2 === 1 ? [-1] : []));
    const first = pad();
    const body = nodes[0].map((node) => define(node, 'offset + '));
    const stride = (pad() - first) / 2;
    for (const own of nodes.slice(1)) {
      for (const node of own) if (ops[node] === Op.Shared) slots.push(a[node]);
      pad();
    }
    const shifts = rows
      .slice(1)
      .flatMap((row, at) =>
        range(width).map((column) => `m[${rows[at]}][${column}] = m[${row}][${column}];`),
      );
    return [
      `for (var turn = 0u; turn < ${rows.length}u + round.zero; turn++) {`,
      `let offset = ${stride}u * turn;`,
      ...body,
      ...shifts,
      ...fill(rows[rows.length - 1], rows[0]),
      '}',
    ];
  };

  const loops = rowLoops(program);
  const [loopedNodes, loopedRows] = [
    new Set(loops.flatMap(({ nodes }) => nodes.flat())),
    new Set(loops.flatMap(({ rows }) => rows)),
  ];
  const lines = [
    neededNodes(program)
      .filter((node) => !loopedNodes.has(node))
      .map((node) => supplied?.(node) ?? define(node)),
    ...loops.map(loopOver),
    ...range(program.equationCount).map((row) => (loopedRows.has(row) ? [] : fill(row, row))),
  ];
  return { code: lines.flat().join('\n'), slots, hasLoops: loops.length > 0 };
}

function neededNodes({ ops, a, b, outputs }: Program): Node[] {
  const needed = new Set(outputs);
  for (const node of range(ops.length).reverse())
    if (needed.has(node))
      for (const operand of [a[node], b[node]].slice(0, operandCount(ops[node]))) needed.add(operand);
  return range(ops.length).filter((node) => needed.has(node));
}
