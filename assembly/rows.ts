// Regular solutions, from columns to a file's entries. Their wording comes from src/write/, which also writes all other rows.
import { COMMA, lengthOf, makeRoom, NEW_LINE, Phrase, putByte, putBytes, putPhrase } from './bytes';
import { Cells, cellBytes, KEY_LENGTH, putCells } from './cells';
import { LONGEST_NUMBER, putEstimate, putNumber, putShort, shorten } from './numbers';

/** Consecutive rows that differ only in their values and solutions. */
@unmanaged
class Stretch {
  /** The number of the first. */
  firstRow: i64;
  count: usize;
  keys: usize;
  /** As in `PlainColumns`, from the first row's offset on. */
  offsets: usize;
  unknownCount: usize;
  points: usize;
  real: usize;
  residual: usize;
  condition: usize;
}

/** What stands between the numbers of a solution. */
@unmanaged
class SolutionPhrases {
  nextAxis: Phrase;
  /** Between the point and the residual. */
  complex: Phrase;
  real: Phrase;
  condition: Phrase;
  closing: Phrase;
}

@unmanaged
class JsonPhrases extends SolutionPhrases {
  opening: Phrase;
  key: Phrase;
  point: Phrase;
  end: Phrase;
  kept: Phrase;
  summary: Phrase;
}

@unmanaged
class CsvPhrases extends SolutionPhrases {
  /** In place of a solution. */
  blank: Phrase;
  kept: Phrase;
  notes: Phrase;
}

/** Two whole records to copy, and where the fields are that differ from them. */
@unmanaged
class RecordLayout {
  blank: Phrase;
  solution: Phrase;
  row: usize;
  key: usize;
  real: usize;
  residual: usize;
  condition: usize;
  point: usize;
}

/** More than the phrases take that are the same in every batch. */
const WORDING_BYTES: usize = 256;

function offsetOf(stretch: Stretch, row: usize): usize {
  return load<u32>(stretch.offsets + 4 * row);
}

function putKey(at: usize, stretch: Stretch, row: usize): usize {
  return putBytes(at, stretch.keys + KEY_LENGTH * row, KEY_LENGTH);
}

/**
 * Makes room for a row whose lines have so many other bytes, and shortens its coordinates into the room after that. Returns
 * how far each is then from its value.
 */
function prepareRow(at: usize, stretch: Stretch, row: usize, otherBytes: u64): usize {
  const count = offsetOf(stretch, row + 1) - offsetOf(stretch, row);
  const width: usize = 2 * stretch.unknownCount;
  const points = stretch.points + 8 * width * offsetOf(stretch, row);
  const length = otherBytes + (u64(width + 2) * (LONGEST_NUMBER + 2) + WORDING_BYTES) * (count + 1);
  makeRoom(at, length + 8 * width * count);
  shorten(points, width * count, at + usize(length));
  return at + usize(length) - points;
}

function putPoint(
  start: usize,
  stretch: Stretch,
  solution: usize,
  shorts: usize,
  phrases: SolutionPhrases,
): usize {
  const first = stretch.points + 16 * stretch.unknownCount * solution;
  const last = first + 16 * (stretch.unknownCount - 1);
  let at = start;
  for (let axis = first; axis <= last; axis += 16) {
    at = putByte(inline.always(putShort(at, axis, axis + shorts)), COMMA);
    at = inline.always(putShort(at, axis + 8, axis + 8 + shorts));
    if (axis < last) at = putPhrase(at, phrases.nextAxis);
  }
  return putPhrase(at, select(phrases.real, phrases.complex, load<u8>(stretch.real + solution)));
}

export function putJsonRows(start: usize, stretch: Stretch, phrases: JsonPhrases): usize {
  let at = start;
  for (let row: usize = 0; row < stretch.count; row++) {
    const first = offsetOf(stretch, row);
    const below = offsetOf(stretch, row + 1);
    const shorts = prepareRow(at, stretch, row, lengthOf(phrases.kept) + lengthOf(phrases.summary));
    at = putNumber(putPhrase(at, phrases.opening), f64(stretch.firstRow + row));
    at = putKey(putPhrase(at, phrases.key), stretch, row);
    at = putPhrase(putPhrase(at, phrases.kept), phrases.summary);
    for (let solution = first; solution < below; solution++) {
      if (solution > first) at = putByte(at, COMMA);
      at = putPoint(putPhrase(at, phrases.point), stretch, solution, shorts, phrases);
      at = putPhrase(putEstimate(at, load<f64>(stretch.residual + 8 * solution)), phrases.condition);
      at = putPhrase(putEstimate(at, load<f64>(stretch.condition + 8 * solution)), phrases.closing);
    }
    at = putPhrase(at, phrases.end);
  }
  return at;
}

export function putCsvRows(start: usize, stretch: Stretch, phrases: CsvPhrases, cells: Cells): usize {
  const wordingBytes = lengthOf(phrases.kept) + lengthOf(phrases.notes);
  let at = start;
  for (let row: usize = 0; row < stretch.count; row++) {
    const first = offsetOf(stretch, row);
    const below = offsetOf(stretch, row + 1);
    const shorts = prepareRow(
      at,
      stretch,
      row,
      u64(wordingBytes + cellBytes(cells, row)) * (below - first + 1),
    );
    const given = at;
    at = putCells(putPhrase(putNumber(at, f64(stretch.firstRow + row)), phrases.kept), cells, row);
    const givenBytes = at - given;
    for (let solution = first; solution < max(below, first + 1); solution++) {
      if (solution > first) at = putBytes(at, given, givenBytes);
      if (first === below) at = putPhrase(at, phrases.blank);
      else {
        at = putPoint(at, stretch, solution, shorts, phrases);
        at = putPhrase(putNumber(at, load<f64>(stretch.residual + 8 * solution)), phrases.condition);
        at = putPhrase(putNumber(at, load<f64>(stretch.condition + 8 * solution)), phrases.closing);
      }
      at = putByte(putKey(putPhrase(at, phrases.notes), stretch, row), NEW_LINE);
    }
  }
  return at;
}

export function putRecords(start: usize, stretch: Stretch, layout: RecordLayout): usize {
  const pointBytes: usize = 16 * stretch.unknownCount;
  const size = layout.point + pointBytes;
  let at = start;
  for (let row: usize = 0; row < stretch.count; row++) {
    const first = offsetOf(stretch, row);
    const below = offsetOf(stretch, row + 1);
    const key = stretch.keys + KEY_LENGTH * row;
    makeRoom(at, u64(size) * (below - first + 1));
    for (let solution = first; solution < max(below, first + 1); solution++, at += size) {
      putPhrase(at, first < below ? layout.solution : layout.blank);
      store<i64>(at + layout.row, stretch.firstRow + row);
      store<u64>(at + layout.key, load<u64>(key));
      store<u32>(at + layout.key, load<u32>(key, 8), 8);
      if (first === below) continue;
      store<u8>(at + layout.real, load<u8>(stretch.real + solution));
      store<f64>(at + layout.residual, load<f64>(stretch.residual + 8 * solution));
      store<f64>(at + layout.condition, load<f64>(stretch.condition + 8 * solution));
      putBytes(at + layout.point, stretch.points + pointBytes * solution, pointBytes);
    }
  }
  return at;
}
