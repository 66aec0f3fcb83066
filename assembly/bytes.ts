// Whatever writes at a place returns the next, and may spoil the OVERRUN bytes after it.
export const OVERRUN: usize = 32;

export const NEW_LINE: u8 = 0x0a;
export const PLUS: u8 = 0x2b;
export const COMMA: u8 = 0x2c;
export const MINUS: u8 = 0x2d;
export const POINT: u8 = 0x2e;
export const ZERO: u8 = 0x30;
export const LETTER_E: u8 = 0x65;

/** The address of a length, which so many bytes follow. */
export type Phrase = usize;

export function lengthOf(phrase: Phrase): usize {
  return load<u32>(phrase);
}

export function textOf(phrase: Phrase): usize {
  return phrase + sizeof<u32>();
}

/** `memory.copy` is a call, which short texts do not repay. */
export function putBytes(at: usize, from: usize, length: usize): usize {
  v128.store(at, v128.load(from));
  for (let done: usize = 16; done < length; done += 32) {
    v128.store(at + done, v128.load(from + done));
    v128.store(at + done, v128.load(from + done, 16), 16);
  }
  return at + length;
}

export function putPhrase(at: usize, phrase: Phrase): usize {
  return putBytes(at, textOf(phrase), lengthOf(phrase));
}

export function putByte(at: usize, byte: u32): usize {
  store<u8>(at, byte);
  return at + 1;
}

/** Output is the last thing in memory, so it can always grow. */
export function makeRoom(at: usize, length: u64): void {
  const lacking = i32((u64(at) + length + OVERRUN) >> 16) + 1 - memory.size();
  if (lacking > 0 && memory.grow(max(lacking, memory.size() >> 2)) < 0) unreachable();
}
