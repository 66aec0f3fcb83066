import { BINARY, type Routines } from '#assembly';

const PAGE_BYTES = 2 ** 16;
/** As in assembly/bytes.ts. The routines read and write so far past the end of a text. */
const OVERRUN = 32;
/** Room for any number, with what stands between two. */
export const NUMBER_BYTES = 32;
const ALIGNMENT = 16;

const encoder = new TextEncoder();
let module: WebAssembly.Module | undefined;

/** The routines of assembly/, and their memory: first what they are given, and then the output. */
export class Workspace {
  readonly routines: Routines;
  outputLength = 0;
  private memory = new Uint8Array();
  private top = 0;
  private origin = 0;

  constructor() {
    module ??= new WebAssembly.Module(Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0)));
    const putByHost = (at: number, value: number, digits: number): number => {
      const text = digits > 0 ? value.toPrecision(digits) : String(value);
      return at + encoder.encodeInto(text, this.bytes.subarray(at >>> 0)).written;
    };
    const { exports } = new WebAssembly.Instance(module, { numbers: { putByHost } });
    this.routines = exports as unknown as Routines;
    this.clear();
  }

  /** Any call may replace it with a longer one. */
  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.memory.length === 0) this.memory = new Uint8Array(this.routines.memory.buffer);
    return this.memory;
  }

  /** Forgets all but the output. */
  clear(): void {
    this.top = this.routines.FIRST_FREE.value;
    this.allocate(0);
  }

  /** The output, which is then forgotten. It holds until the workspace is used again. */
  take(): Uint8Array {
    const output = this.bytes.subarray(this.origin, this.origin + this.outputLength);
    this.outputLength = 0;
    return output;
  }

  /** Returns the address of so many bytes. */
  allocate(length: number): number {
    const address = ALIGNMENT * Math.ceil(this.top / ALIGNMENT);
    this.top = address + length;
    if (this.top + OVERRUN > this.origin) {
      const [from, { outputLength }] = [this.origin, this];
      this.origin = PAGE_BYTES * Math.ceil((1.25 * this.top + OVERRUN) / PAGE_BYTES);
      this.makeRoom(0);
      this.bytes.copyWithin(this.origin, from, from + outputLength);
    }
    return address;
  }

  /** Returns the address of a copy. */
  array({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** The address of an object of a class in assembly/, or of a list. */
  words(words: readonly number[]): number {
    const address = this.allocate(4 * words.length);
    for (const [at, word] of words.entries()) this.setWord(address + 4 * at, word);
    return address;
  }

  /** The address of a `Phrase`. */
  phrase(text: string | Uint8Array): number {
    const address = this.allocate(4 + (typeof text === 'string' ? 3 : 1) * text.length);
    const length = this.copy(text, address + 4);
    this.setWord(address, length);
    this.top = address + 4 + length;
    return address;
  }

  append(text: string | Uint8Array): void {
    this.makeRoom((typeof text === 'string' ? 3 : 1) * text.length);
    this.outputLength += this.copy(text, this.origin + this.outputLength);
  }

  /** Lets a routine write at the end of the output. Its arguments must have been allocated before. */
  appendWith(put: (at: number) => number): void {
    this.outputLength = (put(this.origin + this.outputLength) >>> 0) - this.origin;
  }

  private copy(text: string | Uint8Array, address: number): number {
    if (typeof text === 'string') return encoder.encodeInto(text, this.bytes.subarray(address)).written;
    this.bytes.set(text, address);
    return text.length;
  }

  private setWord(address: number, word: number): void {
    const { bytes } = this;
    for (let place = 0; place < 4; place++) bytes[address + place] = word >> (8 * place);
  }

  private makeRoom(length: number): void {
    const lacking = this.origin + this.outputLength + length + PAGE_BYTES - this.bytes.length;
    if (lacking > 0)
      this.routines.memory.grow(Math.ceil(Math.max(lacking, this.bytes.length / 4) / PAGE_BYTES));
  }
}
