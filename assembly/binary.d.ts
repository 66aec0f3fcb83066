/** The compiled module, in Base64. */
export const BINARY: string;

/** An argument that is no plain number is an address. Those that `put` return where their text ends. */
export interface Routines {
  readonly memory: WebAssembly.Memory;
  readonly FIRST_FREE: WebAssembly.Global;
  scanLines(
    from: number,
    below: number,
    delimiter: number,
    columns: number,
    width: number,
    found: number,
  ): number;
  spellDoubles(values: number, count: number, text: number, starts: number): void;
  putKeys(at: number, cells: number, rowCount: number, seedA: number, seedB: number): number;
  spellSolutions(numbers: number, count: number, isJson: boolean, shorts: number, spelled: number): void;
  packText(text: number, length: number, packed: number): number;
  unpackText(packed: number, byteCount: number, text: number): void;
  putJsonRows(at: number, stretch: number, spelled: number, phrases: number): number;
  putCsvRows(at: number, stretch: number, spelled: number, phrases: number, cells: number): number;
  putRecords(at: number, stretch: number, numbers: number, layout: number): number;
}
