import { readSheet } from 'read-excel-file/node';
import { InputError } from '../errors.ts';

const ROWS_PER_PIECE = 4_096;

/** The first sheet of an .xlsx file, a line for each of its rows. The archive is read whole, since its index is at its end. */
export async function* sheetAsCsv(
  start: Buffer,
  rest: AsyncIterable<Uint8Array>,
  name: string,
): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [start];
  for await (const piece of rest) pieces.push(piece);
  const rows = await readSheet(Buffer.concat(pieces)).catch(() => {
    throw new InputError(
      `${name} is a ZIP archive but no whole .xlsx workbook; save its table as CSV, .xlsx or .npy`,
    );
  });
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    const lines = rows.slice(first, first + ROWS_PER_PIECE).map((row) => `${row.map(cellText).join()}\n`);
    yield Buffer.from(lines.join(''));
  }
}

function cellText(cell: unknown): string {
  if (typeof cell === 'number') return String(cell);
  const text = cell instanceof Date ? cell.toISOString().replace('T00:00:00.000Z', '') : String(cell ?? '');
  return text && `"${text.replace(/[\r\n]+/g, ' ').replaceAll('"', '""')}"`;
}
