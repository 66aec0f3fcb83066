// NumPy's file of one array, as numpy.lib.format describes it. Its header is a Python literal, which is only matched, never run.
import { range } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { counted, quoted } from '../wording.ts';
import type { NumberRows } from './number-rows.ts';
import { layoutIn, type Table, type TableRow, type Wishes } from './table-columns.ts';

interface Field {
  readonly name: string;
  /** As NumPy writes it, such as `f` and 8. */
  readonly kind: string;
  readonly size: number;
  readonly isLittleEndian: boolean;
  readonly offset: number;
}

type Getter =
  | 'getFloat64'
  | 'getFloat32'
  | 'getInt8'
  | 'getInt16'
  | 'getInt32'
  | 'getBigInt64'
  | 'getUint8'
  | 'getUint16'
  | 'getUint32'
  | 'getBigUint64';

const GETTERS: Readonly<Record<string, Getter>> = {
  f8: 'getFloat64',
  f4: 'getFloat32',
  c16: 'getFloat64',
  c8: 'getFloat32',
  i1: 'getInt8',
  i2: 'getInt16',
  i4: 'getInt32',
  i8: 'getBigInt64',
  b1: 'getUint8',
  u1: 'getUint8',
  u2: 'getUint16',
  u4: 'getUint32',
  u8: 'getBigUint64',
};
const TYPE = String.raw`'([<>|=])([a-zA-Z])(\d+)(?:\[\w+\])?'`;
const FIELD = new RegExp(String.raw`\((?:'([^']*)'|"([^"]*)"), ${TYPE}\)(?:, )?`, 'gy');
const HEADER = /^\{'descr': (.*), 'fortran_order': (True|False), 'shape': \(([\d\s,L]*)\),? ?\}\s*$/s;
const ROWS_PER_PIECE = 4_096;

/** Records with named fields, or a matrix whose columns are the wanted ones in their order. */
export async function openNpy(
  start: Buffer,
  rest: AsyncIterable<Uint8Array>,
  name: string,
  wishes: Wishes,
): Promise<Table> {
  const opening = start[6] === 1 ? 10 : 12;
  const end = start.length < opening ? 0 : opening + start.readUIntLE(8, opening - 8);
  const [, type, isFortran, shapeText] =
    HEADER.exec(start.toString(start[6] < 3 ? 'latin1' : 'utf8', opening, end)) ?? [];
  if (!type) throw new InputError(`${name} is a NumPy file whose header is damaged or too long`);
  const [count = 1, ...others] = shapeText.match(/\d+/g)?.map(Number) ?? [];
  const isRecords = type.startsWith('[');
  if (others.length > Number(!isRecords))
    throw new InputError(`${name} has the shape (${shapeText}); reshape it to one row for each member`);
  const fields = fieldsOf(
    isRecords ? type.slice(1, -1) : matrixAsRecords(type, others[0] ?? 1, name, wishes),
    name,
  );
  const named = isRecords
    ? fields
    : fields.map((field, k) => ({ ...field, name: matrixColumns(fields.length, wishes)[k] }));
  const { places, lacking, kept } = layoutIn(
    named.map((field) => field.name),
    wishes,
    name,
  );
  const [wanted, texts] = [places, kept].map((some) => some.map((place) => named[place]));
  const odd =
    wanted.find((field) => !getterOf(field)) ??
    texts.find((field) => !getterOf(field) && !'SU'.includes(field.kind));
  if (odd)
    throw new InputError(
      `${name}: ${quoted(odd.name)} has the type ${odd.kind}${odd.size}, which cannot be read; use float64`,
    );

  const width = fields.reduce((sum, { size }) => sum + size, 0);
  async function* pieces(): AsyncGenerator<TableRow[] | NumberRows> {
    const data =
      isFortran === 'True' && !isRecords
        ? transposed(start.subarray(end), rest, count, fields)
        : joined(start.subarray(end), rest);
    let [done, waiting]: [number, Buffer] = [0, Buffer.alloc(0)];
    for await (const piece of data) {
      waiting = Buffer.concat([waiting, piece]);
      while (done < count && waiting.length >= width) {
        const rows = Math.min(ROWS_PER_PIECE, count - done, Math.floor(waiting.length / width));
        const view = new DataView(waiting.buffer, waiting.byteOffset);
        for (const row of wishes.onKept ? range(rows) : [])
          wishes.onKept?.(texts.map((field) => textAt(view, row * width, field)));
        yield rowsIn(view, rows, width, wanted, `${name}: in row`, done);
        [done, waiting] = [done + rows, waiting.subarray(rows * width)];
      }
    }
    if (done < count)
      throw new InputError(`${name} is cut short: it has ${done} of its ${counted(count, 'row')}`);
  }
  return { lacking, pieces: pieces() };
}

/** All of them, or else those without a default. */
function matrixColumns(count: number, { columns, defaults = {} }: Wishes): readonly string[] {
  return count === columns.length ? columns : columns.filter((column) => !Object.hasOwn(defaults, column));
}

function matrixAsRecords(type: string, count: number, name: string, wishes: Wishes): string {
  if (matrixColumns(count, wishes).length === count && count > 0) return `('', ${type})`.repeat(count);
  const { columns } = wishes;
  throw new InputError(
    `${name} has ${counted(count, 'column')}, and ${columns.length} must hold ${columns.slice(0, 8).join(', ')}${columns.length > 8 ? ', ...' : ''}`,
  );
}

function fieldsOf(list: string, name: string): Field[] {
  const fields: Field[] = [];
  let [offset, length] = [0, 0];
  for (const [whole, single, double, order, kind, count] of list.matchAll(FIELD)) {
    const size = Number(count) * (kind === 'U' ? 4 : 1);
    const title = (single ?? double).replace(/\\(?:x(\w\w)|u(\w{4})|U(\w{8}))/g, (_, ...codes) =>
      String.fromCodePoint(Math.min(0x10ffff, Number.parseInt(codes.find(Boolean), 16) || 0)),
    );
    fields.push({ name: title, kind, size, isLittleEndian: order !== '>', offset });
    [offset, length] = [offset + size, length + whole.length];
  }
  if (length === list.length && offset > 0) return fields;
  throw new InputError(
    `${name} holds Python objects, or arrays within its fields; save numbers, one to a field`,
  );
}

function getterOf({ kind, size }: Field): Getter | undefined {
  return GETTERS[`${kind}${size}`];
}

function rowsIn(
  view: DataView,
  count: number,
  width: number,
  fields: readonly Field[],
  where: string,
  before: number,
): TableRow[] | NumberRows {
  const values = new Float64Array(count * fields.length);
  let isPlain = true;
  for (const [k, field] of fields.entries()) {
    const getter = getterOf(field) as Getter;
    for (let row = 0; row < count; row++) {
      const value = Number(view[getter](row * width + field.offset, field.isLittleEndian));
      values[row * fields.length + k] = value;
      isPlain &&=
        field.kind === 'f' ? Number.isFinite(value) : field.kind !== 'c' && Number.isSafeInteger(value);
    }
  }
  if (isPlain) return { count, values };
  return range(count).map((row) => {
    const cells = fields.map((field) => textAt(view, row * width, field));
    const wrong = cells.findIndex((cell) => /NaN|Infinity/.test(cell));
    return wrong < 0
      ? cells
      : new Error(`${where} ${before + row + 1}, ${quoted(fields[wrong].name)} is not a finite number`);
  });
}

function textAt(view: DataView, record: number, field: Field): string {
  const { kind, size, isLittleEndian } = field;
  const [at, getter] = [record + field.offset, getterOf(field)];
  if (kind === 'S')
    return new TextDecoder()
      .decode(new Uint8Array(view.buffer, view.byteOffset + at, size))
      .replace(/\0+$/, '');
  if (!getter)
    return range(size / 4)
      .map((k) => String.fromCodePoint(Math.min(0x10ffff, view.getUint32(at + 4 * k, isLittleEndian))))
      .join('')
      .replace(/\0+$/, '');
  const real = view[getter](at, isLittleEndian);
  const imaginary = kind === 'c' ? view[getter](at + size / 2, isLittleEndian) : 0;
  return imaginary === 0 ? String(real) : `${real}${imaginary < 0 ? '' : '+'}${imaginary}*i`;
}

async function* joined(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

/** A matrix that is stored by columns, as pandas often gives one, has no whole row before its end. */
async function* transposed(
  first: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
  count: number,
  fields: readonly Field[],
): AsyncGenerator<Uint8Array> {
  const pieces = [];
  for await (const piece of joined(first, rest)) pieces.push(piece);
  const [all, { size }] = [Buffer.concat(pieces), fields[0]];
  if (all.length < count * fields.length * size) return;
  for (let row = 0; row < count; ) {
    const rows = Buffer.alloc(Math.min(ROWS_PER_PIECE, count - row) * fields.length * size);
    for (let at = 0; at < rows.length; row++)
      for (let column = 0; column < fields.length; column++)
        for (let byte = 0; byte < size; byte++) rows[at++] = all[(column * count + row) * size + byte];
    yield rows;
  }
}
