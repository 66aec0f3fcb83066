// On llvmpipe a varying index into a private array is six times slower than a constant one, and on hardware it can move
// the array out of the registers. So the shaders mark loops over such arrays, and they are written out here.

const MARKED = /@unroll\s+for \(var (\w+) = ([^;]+); \1 < ([^;]+); \1\+\+\) \{/;
const CONSTANT = /^const (\w+) = (\d+)u;/gm;

type Values = ReadonlyMap<string, number>;

/** Writes out each `@unroll for (var j = A; j < B; j++) { ... }`. A and B are sums of numbers, constants and outer counters. */
export function unroll(source: string, constants: Readonly<Record<string, number>> = {}): string {
  const declared = Array.from(source.matchAll(CONSTANT), ([, name, value]) => [name, Number(value)] as const);
  return writtenOut(source, new Map([...Object.entries(constants), ...declared]));
}

function writtenOut(source: string, values: Values): string {
  let [done, rest] = ['', source];
  for (let loop = MARKED.exec(rest); loop; loop = MARKED.exec(rest)) {
    const [head, counter, from, below] = loop;
    const start = loop.index + head.length;
    const end = closingBrace(rest, start);
    const body = rest.slice(start, end).replace(/\/\/.*/g, '');
    done += rest.slice(0, loop.index);
    for (let turn = sumOf(from, values); turn < sumOf(below, values); turn++) {
      const inner = writtenOut(body, new Map(values).set(counter, turn));
      done += `{${inner.replace(new RegExp(`(?<![.\\w])${counter}\\b`, 'g'), `${turn}u`)}}`;
    }
    rest = rest.slice(end + 1);
  }
  return done + rest;
}

function closingBrace(source: string, start: number): number {
  for (let [at, depth] = [start, 1]; at < source.length; at++) {
    depth += Number(source[at] === '{') - Number(source[at] === '}');
    if (depth === 0) return at;
  }
  throw new Error('a loop of a shader is never closed');
}

export function sumOf(expression: string, values: Values): number {
  let sum = 0;
  for (const [, sign, term] of expression.matchAll(/([+-]?)\s*([^\s+-]+)/g)) {
    const value = /^\d+u?$/.test(term) ? Number.parseInt(term, 10) : values.get(term);
    if (value === undefined) throw new Error(`the bound ${expression} of a loop in a shader is no constant`);
    sum += sign === '-' ? -value : value;
  }
  return sum;
}
