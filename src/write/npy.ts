// NumPy's file of one array, as numpy.lib.format describes it. Its records are packed, and little-endian.
import { numbersIn } from '../family/spelled-solutions.ts';
import type { ListedResult, Solution } from '../solve/result.ts';
import { KEY_LENGTH } from './cell-texts.ts';
import { type RowStatus, remembered, statusOf, type TableFormat, type Written } from './rows.ts';

const encoder = new TextEncoder();
const encoded = (text: string): Uint8Array => encoder.encode(text);

const FORMAT = 1;
const MAGIC = [0x93, ...encoded('NUMPY')];
const ALIGNMENT = 64;
const RECORDS_AT_ONCE = 1_024;
/** The count is padded to this width, so that it can be raised in place. */
const COUNT_WIDTH = 16;
/** The bits of `warnings`, from the lowest. This order is part of the format. The last stands for any other code. */
export const WARNING_BITS = [
  'paths-failed',
  'positive-dimensional',
  'perhaps-positive-dimensional',
  'perhaps-not-isolated',
  'base-locus',
  'nearly-consistent',
  'out-of-range',
  'sensitive',
  'not-certified',
  'overdetermined-family',
  'unproved-count',
  'other',
];

const FIELDS = {
  row: '<i8',
  residual: '<f8',
  condition: '<f8',
  multiplicity: '<u4',
  failed: '<u4',
  warnings: '<u2',
  solution: '|b1',
  real: '|b1',
  singular: '|b1',
  certified: '|b1',
  sensitive: '|b1',
  error: '|b1',
} as const;

/** The offset of each field in a record. The key follows them, and then the unknowns. */
const AT = {} as Record<keyof typeof FIELDS, number>;
const KEY_AT = Object.entries(FIELDS).reduce((at, [name, type]) => {
  AT[name as keyof typeof FIELDS] = at;
  return at + Number(type[2]);
}, 0);
/** A gap after the key keeps the coordinates of every record aligned. */
const KEY_BYTES = 16 * Math.ceil((KEY_AT + KEY_LENGTH) / 16) - KEY_AT;
const POINT_AT = KEY_AT + KEY_BYTES;
/** What the solutions in columns have in common. */
const REGULAR: Solution = {
  point: [],
  real: false,
  singular: false,
  multiplicity: 1,
  residual: 0,
  condition: 0,
  certified: false,
};

/** A record for each solution, or one for a row that has none. */
export function npyFormat(variables: readonly string[]): TableFormat {
  const size = recordBytes(variables);
  const header = headerFor(variables, 0);
  const countAt = header.lastIndexOf(encoded('(')[0]) + 1;
  return {
    header,
    headerAt(byteCount) {
      const counted = header.slice();
      counted.set(encoded(String((byteCount - header.length) / size).padStart(COUNT_WIDTH)), countAt);
      return counted;
    },
    isHeader: (bytes) =>
      bytes.every((byte, at) => byte === header[at] || (at >= countAt && at < countAt + COUNT_WIDTH)),
    entriesOf: ({ row, key }, outcome) =>
      recordsOf(size, row, key, statusOf(outcome), 'error' in outcome ? [] : outcome.solutions),
    stretchWriter(space, columns) {
      const numbers = space.words(numbersIn(space, columns));
      const layoutFor = remembered((summary) => {
        const records = [[], [REGULAR]].map((some) =>
          space.phrase(recordsOf(size, 0, '', statusOf(summary), some)),
        );
        return space.words([...records, AT.row, KEY_AT, AT.real, AT.residual, AT.condition, POINT_AT]);
      });
      return (stretch, summary) => {
        const layout = layoutFor(summary);
        space.appendWith((at) => space.routines.putRecords(at, stretch, numbers, layout));
      };
    },
    entryLength: (bytes) => (bytes.length >= size ? size : 0),
    read(entry): Written {
      const view = new DataView(entry.buffer, entry.byteOffset);
      const bits = view.getUint16(AT.warnings, true);
      return {
        row: Number(view.getBigInt64(AT.row, true)),
        key: String.fromCharCode(...entry.subarray(KEY_AT, KEY_AT + KEY_LENGTH)),
        error: entry[AT.error] ? 'the file does not keep the cause' : undefined,
        failed: view.getUint32(AT.failed, true),
        warnings: WARNING_BITS.filter((_, bit) => (bits >> bit) & 1).map((code) => ({ code })),
      };
    },
  };
}

/** A single solve is a batch of one row. */
export function* resultAsNpy(result: ListedResult): Generator<Uint8Array> {
  const { variables, solutions } = result;
  const recordsFor = (some: Solution[]): Uint8Array =>
    recordsOf(recordBytes(variables), 1, '', statusOf(result), some);
  yield headerFor(variables, Math.max(1, solutions.length));
  const waiting: Solution[] = [];
  for (const solution of solutions) {
    if (waiting.length === RECORDS_AT_ONCE) yield recordsFor(waiting.splice(0));
    waiting.push(solution);
  }
  yield recordsFor(waiting);
}

function recordBytes(variables: readonly string[]): number {
  return POINT_AT + 16 * variables.length;
}

function headerFor(variables: readonly string[], count: number): Uint8Array {
  // An unknown keeps its name, and a field of ours gives way to it.
  const unique = (name: string): string => (variables.includes(name) ? unique(`${name}_`) : name);
  const fields = [
    ...Object.entries({ ...FIELDS, [`key (format ${FORMAT})`]: `|S${KEY_BYTES}` }).map(([name, type]) => [
      unique(name),
      type,
    ]),
    ...variables.map((name) => [name, '<c16']),
  ];
  const described = fields.map(([name, type]) => `(${pythonText(name)}, '${type}')`).join(', ');
  const text = `{'descr': [${described}], 'fortran_order': False, 'shape': (${String(count).padStart(COUNT_WIDTH)},), }`;
  const [major, lengthBytes] = text.length + ALIGNMENT < 2 ** 16 ? [1, 2] : [2, 4];
  const opening = MAGIC.length + 2 + lengthBytes;
  const length = ALIGNMENT * Math.ceil((opening + text.length + 1) / ALIGNMENT) - opening;
  const counted = Array.from({ length: lengthBytes }, (_, at) => (length >> (8 * at)) & 0xff);
  return Uint8Array.from([...MAGIC, major, 0, ...counted, ...encoded(`${text.padEnd(length - 1)}\n`)]);
}

/** A literal in ASCII, whatever the name holds. */
function pythonText(name: string): string {
  const escaped = name.replace(
    /[^\w ()]/gu,
    (character) => `\\U${(character.codePointAt(0) as number).toString(16).padStart(8, '0')}`,
  );
  return `'${escaped}'`;
}

function recordsOf(
  size: number,
  row: number,
  key: string,
  { error, failed, warnings }: RowStatus,
  solutions: readonly Solution[],
): Uint8Array {
  const bytes = new Uint8Array(Math.max(1, solutions.length) * size);
  const view = new DataView(bytes.buffer);
  let bits = 0;
  // The place of an unknown code is -1, which stands for the last.
  for (const { code } of warnings)
    bits |= 1 << ((WARNING_BITS.indexOf(code) + WARNING_BITS.length) % WARNING_BITS.length);
  view.setBigInt64(AT.row, BigInt(row), true);
  view.setUint32(AT.failed, failed, true);
  view.setUint16(AT.warnings, bits, true);
  bytes[AT.error] = Number(error !== undefined);
  bytes.set(encoded(key), KEY_AT);
  for (const at of [AT.residual, AT.condition]) view.setFloat64(at, Number.NaN, true);
  for (let at = POINT_AT; at < size; at += 8) view.setFloat64(at, Number.NaN, true);
  for (const [index, solution] of solutions.entries()) {
    const at = index * size;
    bytes.copyWithin(at, 0, POINT_AT);
    view.setFloat64(at + AT.residual, solution.residual, true);
    view.setFloat64(at + AT.condition, solution.condition, true);
    view.setUint32(at + AT.multiplicity, solution.multiplicity, true);
    bytes[at + AT.solution] = 1;
    for (const flag of ['real', 'singular', 'certified', 'sensitive'] as const)
      bytes[at + AT[flag]] = Number(solution[flag] === true);
    for (const [axis, { re, im }] of solution.point.entries()) {
      view.setFloat64(at + POINT_AT + 16 * axis, re, true);
      view.setFloat64(at + POINT_AT + 16 * axis + 8, im, true);
    }
  }
  return bytes;
}
