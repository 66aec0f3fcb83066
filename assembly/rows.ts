// Regular solutions, from columns to a file's entries. Their wording comes from src/write/, which also writes all other rows.
import { COMMA, lengthOf, makeRoom, NEW_LINE, Phrase, putByte, putBytes, putPhrase } from './bytes';
import { Cells, cellBytes, KEY_LENGTH, putCells } from './cells';
import { putNumber } from './numbers';
import { Numbers, Spelled } from './spelling';

/** Consecutive rows that differ only in their values and solutions. */
@unmanaged
class Stretch {
  /** The number of the first. */
  firstRow: i64;
  count: usize;
  keys: usize;
  /** As in `PlainColumns`, from the first row's offset on. */
  offsets: usize;
  real: usize;
}

/** What stands between the numbers of a solution. */
@unmanaged
class SolutionPhrases {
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

/** No fewer bytes than a row takes, each of whose solutions has so many others. */
function rowBytes(spelled: Spelled, first: usize, below: usize, others: usize): u64 {
  const text = load<u32>(spelled.starts + 4 * below) - load<u32>(spelled.starts + 4 * first);
  return u64(WORDING_BYTES + others) * (below - first + 1) + text;
}

function putSolution(
  start: usize,
  stretch: Stretch,
  spelled: Spelled,
  solution: usize,
  phrases: SolutionPhrases,
): usize {
  const point = spelled.text + load<u32>(spelled.starts + 4 * solution);
  const end = spelled.text + load<u32>(spelled.starts + 4 * solution, 4);
  const condition = end - load<u8>(spelled.estimateLengths + 2 * solution, 1);
  const residual = condition - load<u8>(spelled.estimateLengths + 2 * solution);
  const kind = select(phrases.real, phrases.complex, load<u8>(stretch.real + solution));
  let at = putPhrase(putBytes(start, point, residual - point), kind);
  at = putPhrase(putBytes(at, residual, condition - residual), phrases.condition);
  return putPhrase(putBytes(at, condition, end - condition), phrases.closing);
}

export function putJsonRows(start: usize, stretch: Stretch, spelled: Spelled, phrases: JsonPhrases): usize {
  let at = start;
  for (let row: usize = 0; row < stretch.count; row++) {
    const first = offsetOf(stretch, row);
    const below = offsetOf(stretch, row + 1);
    makeRoom(at, rowBytes(spelled, first, below, 0) + lengthOf(phrases.kept) + lengthOf(phrases.summary));
    at = putNumber(putPhrase(at, phrases.opening), f64(stretch.firstRow + row));
    at = putKey(putPhrase(at, phrases.key), stretch, row);
    at = putPhrase(putPhrase(at, phrases.kept), phrases.summary);
    for (let solution = first; solution < below; solution++) {
      if (solution > first) at = putByte(at, COMMA);
      at = putSolution(putPhrase(at, phrases.point), stretch, spelled, solution, phrases);
    }
    at = putPhrase(at, phrases.end);
  }
  return at;
}

export function putCsvRows(
  start: usize,
  stretch: Stretch,
  spelled: Spelled,
  phrases: CsvPhrases,
  cells: Cells,
): usize {
  const phraseBytes = lengthOf(phrases.kept) + lengthOf(phrases.notes);
  let at = start;
  for (let row: usize = 0; row < stretch.count; row++) {
    const first = offsetOf(stretch, row);
    const below = offsetOf(stretch, row + 1);
    makeRoom(
      at,
      rowBytes(spelled, first, below, phraseBytes + cellBytes(cells, row)) + lengthOf(phrases.blank),
    );
    const given = at;
    at = putCells(putPhrase(putNumber(at, f64(stretch.firstRow + row)), phrases.kept), cells, row);
    const givenBytes = at - given;
    for (let solution = first; solution < max(below, first + 1); solution++) {
      if (solution > first) at = putBytes(at, given, givenBytes);
      if (first === below) at = putPhrase(at, phrases.blank);
      else at = putSolution(at, stretch, spelled, solution, phrases);
      at = putByte(putKey(putPhrase(at, phrases.notes), stretch, row), NEW_LINE);
    }
  }
  return at;
}

export function putRecords(start: usize, stretch: Stretch, numbers: Numbers, layout: RecordLayout): usize {
  const pointBytes: usize = 16 * numbers.unknownCount;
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
      store<f64>(at + layout.residual, load<f64>(numbers.residual + 8 * solution));
      store<f64>(at + layout.condition, load<f64>(numbers.condition + 8 * solution));
      putBytes(at + layout.point, numbers.points + pointBytes * solution, pointBytes);
    }
  }
  return at;
}
