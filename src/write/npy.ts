// NumPy's file of one array, as numpy.lib.format describes it. Its records are packed, and little-endian.
import { asBlock, type SolutionBlock } from '../family/arrays.ts';
import { SolvedRows } from '../family/solved-rows.ts';
import type { ListedResult, Solution } from '../solve/result.ts';
import { encoded } from './bytes.ts';
import { KEY_LENGTH, type TableFormat, type Written } from './rows.ts';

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

/** A record for each solution, or one for a row that has none. */
export function npyFormat(variables: readonly string[]): TableFormat {
  const size = recordBytes(variables);
  const header = headerFor(variables, 0);
  const countAt = header.lastIndexOf(encoded('(')[0]) + 1;
  return {
    header,
    headerAt: (byteCount) => headerFor(variables, (byteCount - header.length) / size),
    isHeader: (bytes) =>
      bytes.every((byte, at) => byte === header[at] || (at >= countAt && at < countAt + COUNT_WIDTH)),
    write: (out, { solved }, firstRow, keyOf) =>
      out.put(recordsOf(asBlock(solved, variables, firstRow), keyOf)),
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
    recordsOf(asBlock(new SolvedRows([{ ...result, solutions: some }]), variables, 1), () => '');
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

function recordsOf(block: SolutionBlock, keyOf: (row: number) => string): Uint8Array {
  const { variables, firstRow, rowCount, offsets, points } = block;
  const [size, width] = [recordBytes(variables), 2 * variables.length];
  let count = 0;
  for (let row = 0; row < rowCount; row++) count += Math.max(1, offsets[row + 1] - offsets[row]);
  const bytes = new Uint8Array(count * size);
  const view = new DataView(bytes.buffer);
  for (let row = 0, at = 0; row < rowCount; row++) {
    let warnings = 0;
    // The place of an unknown code is -1, which stands for the last.
    for (const { code } of block.warnings.get(row) ?? [])
      warnings |= 1 << ((WARNING_BITS.indexOf(code) + WARNING_BITS.length) % WARNING_BITS.length);
    const key = keyOf(row);
    const isSolution = offsets[row + 1] > offsets[row];
    for (let own = offsets[row]; own < Math.max(offsets[row] + 1, offsets[row + 1]); own++, at += size) {
      view.setUint32(at + AT.row, firstRow + row, true);
      view.setUint32(at + AT.row + 4, (firstRow + row) / 2 ** 32, true);
      view.setUint32(at + AT.failed, block.failed[row], true);
      view.setUint16(at + AT.warnings, warnings, true);
      for (let place = 0; place < key.length; place++) bytes[at + KEY_AT + place] = key.charCodeAt(place);
      view.setFloat64(at + AT.residual, isSolution ? block.residual[own] : Number.NaN, true);
      view.setFloat64(at + AT.condition, isSolution ? block.condition[own] : Number.NaN, true);
      for (let part = 0; part < width; part++)
        view.setFloat64(at + POINT_AT + 8 * part, isSolution ? points[width * own + part] : Number.NaN, true);
      if (isSolution) {
        view.setUint32(at + AT.multiplicity, block.multiplicity[own], true);
        bytes[at + AT.solution] = 1;
        bytes[at + AT.real] = block.real[own];
        bytes[at + AT.singular] = block.singular[own];
        bytes[at + AT.certified] = block.certified[own];
        bytes[at + AT.sensitive] = block.sensitive[own];
      } else bytes[at + AT.error] = Number(block.errors.has(row));
    }
  }
  return bytes;
}
