// AssemblyScript, for the loops that touch every byte of a batch's table and output. binary.d.ts describes them to src/.
export { putKeys, spellDoubles } from './cells';
export { scanLines } from './plain-lines';
export { putCsvRows, putJsonRows, putRecords } from './rows';
export { packText, spellSolutions, unpackText } from './spelling';

export const FIRST_FREE: usize = __heap_base;
