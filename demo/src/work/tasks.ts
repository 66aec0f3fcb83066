// All that a worker can be asked to do. Only this folder runs the solver.
import { decodeText, devices, formatSolutions, type Outline, outline, type SolutionFormat } from 'khovanskii';
import { answer } from './answer.ts';
import { components } from './components.ts';
import { geometry } from './geometry.ts';
import { map } from './map.ts';
import { type PackedResult, unpackResult } from './packed-result.ts';
import { race } from './race.ts';
import { sweep } from './sweep.ts';

function download(request: { result: PackedResult; rows: Uint32Array; format: SolutionFormat }): Blob {
  return new Blob([...formatSolutions(unpackResult(request.result, request.rows), request.format)]);
}

export const TASKS = {
  answer,
  geometry,
  components,
  sweep,
  map,
  race,
  download,
  outline: (text: string): Outline => outline(text),
  read: async (file: File): Promise<string> => decodeText(new Uint8Array(await file.arrayBuffer())),
  devices: (_: null): ReturnType<typeof devices> => devices(),
};
