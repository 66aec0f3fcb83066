// The address always holds the sheet, so a reload loses nothing, and Back returns to the problem before.
import { effect } from '@preact/signals';
import { load, sheet } from './desk.ts';
import { EXAMPLES, exampleSheet } from './gallery.ts';
import { fragmentOf, sheetIn } from './link.ts';
import { announce, complain } from './notice.ts';
import type { Sheet, View } from './sheet.ts';

/** Browsers limit how often a page may change its address. */
const PAUSE_MILLISECONDS = 400;

/** The sheet that the address stands for. */
let addressed: Sheet | undefined;
let lastChange: Promise<unknown> = Promise.resolve();

export function followAddress(): void {
  addressed = sheet.peek();
  addEventListener('popstate', () => void inTurn(readAddress));
  void inTurn(readAddress);
  effect(() => {
    if (sheet.value === addressed) return undefined;
    const timer = setTimeout(() => void inTurn(keepSheet), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}

/** Puts another problem on the desk, as a new entry in the browser's history. */
export function open(opened: Sheet): Promise<void> {
  return inTurn(async () => {
    await keepSheet();
    history.pushState(null, '', location.pathname + location.search);
    load(opened);
    await keepSheet();
  });
}

export function openExample(name: string, view?: View): Promise<void> {
  const opened = exampleSheet(name);
  return open({ ...opened, view: view ?? opened.view });
}

export function share(): Promise<void> {
  return inTurn(async () => {
    await writeAddress();
    try {
      await navigator.clipboard.writeText(location.href);
      announce('The link is copied. It holds the whole problem.');
    } catch {
      announce('Copy the link from the address bar. It holds the whole problem.');
    }
  });
}

/** Packing and unpacking take a moment, and must not overtake each other. */
function inTurn(change: () => Promise<void>): Promise<void> {
  const done = lastChange.then(change).catch(complain);
  lastChange = done;
  return done;
}

async function readAddress(): Promise<void> {
  const linked = await sheetIn(location.hash).catch(complain);
  load(linked ?? exampleSheet(EXAMPLES[0].name));
  addressed = sheet.peek();
}

async function writeAddress(): Promise<void> {
  addressed = sheet.peek();
  history.replaceState(null, '', await fragmentOf(addressed));
}

/** A sheet too long for an address goes without. `share` says so. */
async function keepSheet(): Promise<void> {
  if (sheet.peek() !== addressed) await writeAddress().catch(() => {});
}
