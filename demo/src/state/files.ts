import { signal } from '@preact/signals';
import type { PackedResult } from '../work/packed-result.ts';
import { shortTask } from '../work/short-task.ts';
import { open } from './address.ts';
import { name } from './desk.ts';
import { complain } from './notice.ts';
import { sheetOf } from './sheet.ts';

/** The solver's own limit on a problem's size. */
const MOST_MEGABYTES = 20;

/** A file is being dragged over the page. */
export const isDropping = signal(false);

export function acceptDrops(): void {
  const hear = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // The editor would paste the file, and the browser would leave the page for it.
    event.preventDefault();
    event.stopPropagation();
    isDropping.value = event.type === 'dragover';
    const [file, ...others] = event.type === 'drop' ? event.dataTransfer.files : [];
    if (others.length > 0) complain('Drop one file at a time.');
    else if (file) void openFile(file);
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const)
    addEventListener(type, hear, { capture: true });
}

export async function openFile(file: File): Promise<void> {
  try {
    if (file.size > 1e6 * MOST_MEGABYTES) throw new Error(`it is larger than ${MOST_MEGABYTES} MB`);
    const text = await shortTask('read', file);
    if (text.includes('\0')) throw new Error('it is not a text file');
    await open(sheetOf(file.name, text));
  } catch (error) {
    complain(`${file.name} was not opened: ${(error as Error).message}.`);
  }
}

export function saveSolutions(
  result: PackedResult,
  rows: Uint32Array,
  format: 'json' | 'csv',
): Promise<void> {
  return shortTask('download', { result, rows, format }).then(
    (file) => save(file, `-solutions.${format}`),
    complain,
  );
}

/** Downloads a file under the problem's name, with this ending in place of its own. */
export function save(contents: Blob, ending?: string): void {
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(contents);
  anchor.download = ending ? name.value.replace(/\.[^.]*$/, '') + ending : name.value;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
