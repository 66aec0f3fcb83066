// Just enough of the WebAssembly binary format (Core Specification 2.0, chapter 5) for numerical kernels.

/** Bytes, nested as the expressions that they encode are. */
export type Code = number | Uint8Array | readonly Code[];

export const Type = { int: 0x7f, double: 0x7c, pair: 0x7b } as const;
type Type = (typeof Type)[keyof typeof Type];

const END = 0x0b;

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

export function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export interface Local {
  readonly get: Code;
  set(value: Code): Code;
}

/** A function without results. Its arguments are integers. */
export class Procedure {
  readonly parameters: Local[];
  readonly body: Code[] = [];
  private readonly types: Type[] = [];

  constructor(readonly parameterCount = 0) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => localAt(index));
  }

  local(type: Type): Local {
    return localAt(this.parameterCount + this.types.push(type) - 1);
  }

  locals(count: number, type: Type): Local[] {
    return Array.from({ length: count }, () => this.local(type));
  }

  encode(): Code {
    return sized([list(this.types.map((type) => [1, type])), this.body, END]);
  }
}

function localAt(index: number): Local {
  return { get: [0x20, unsigned(index)], set: (value) => [value, 0x21, unsigned(index)] };
}

/** The address at which an instance's own part of the memory begins. */
export const ORIGIN: Code = [0x23, 0];

/** Compiles procedures that work on an imported memory. `call` numbers the inner ones. */
export function compileModule(
  exported: Readonly<Record<string, Procedure>>,
  inner: readonly Procedure[] = [],
): WebAssembly.Module {
  const procedures = [...inner, ...Object.values(exported)];
  const name = (text: string): Code => list([...new TextEncoder().encode(text)]);
  const section = (id: number, entries: Code[]): Code => [id, sized(list(entries))];
  const signatures = procedures.map(({ parameters }) => [0x60, list(parameters.map(() => Type.int)), 0]);
  const module = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, signatures),
    section(2, [
      [name('host'), name('memory'), 2, 0, 0],
      [name('host'), name('origin'), 3, Type.int, 0],
    ]),
    section(3, [...procedures.keys()].map(unsigned)),
    section(
      7,
      Object.keys(exported).map((key, index) => [name(key), 0, unsigned(inner.length + index)]),
    ),
    section(
      10,
      procedures.map((procedure) => procedure.encode()),
    ),
  ];
  return new WebAssembly.Module(flattened(module));
}

function list(entries: readonly Code[]): Code[] {
  return [unsigned(entries.length), entries];
}

function sized(code: readonly Code[]): Code {
  const bytes = flattened(code);
  return [unsigned(bytes.length), bytes];
}

function flattened(code: readonly Code[]): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(1024);
  let length = 0;
  const append = (parts: readonly Code[]): void => {
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at];
      if (Array.isArray(part)) append(part);
      else if (typeof part === 'number' && length < bytes.length) bytes[length++] = part;
      else {
        const run = typeof part === 'number' ? [part] : (part as Uint8Array);
        if (length + run.length > bytes.length) bytes = enlarged(bytes, 2 * (length + run.length));
        bytes.set(run, length);
        length += run.length;
      }
    }
  };
  append(code);
  return bytes.subarray(0, length);
}

function enlarged(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(length);
  larger.set(bytes);
  return larger;
}
