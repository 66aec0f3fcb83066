// The problem in hand, and the work that is being done on it.
import { batch, computed, effect, signal } from '@preact/signals';
import type { TestedDevice } from 'khovanskii';
import { Job } from '../work/job.ts';
import type { Fault } from '../work/protocol.ts';
import type { Question } from '../work/question.ts';
import { shortTask } from '../work/short-task.ts';
import { type Choices, type Sheet, type Slider, sliderFor, USUAL_CHOICES, type View } from './sheet.ts';

/** Half-typed text is nearly always wrong, so it is checked only in a pause. */
const PAUSE_MILLISECONDS = 350;

/** Counts the sheets that have been loaded. */
export const edition = signal(0);
export const name = signal('');
export const text = signal('');
export const choices = signal<Choices>(USUAL_CHOICES);
export const view = signal<View>('solutions');
export const device = signal<Question['device']>('auto');
/** Null if there is none, and undefined until that is known. */
export const adapter = signal<TestedDevice | null>();
/** Also those of parameters that have gone from the text, which may come back. */
const knownSliders = signal<readonly Slider[]>([]);
const parameters = signal<readonly string[]>([]);

export const reader = new Job('outline');
export const solver = new Job('answer');
export const geometer = new Job('geometry');
export const sweeper = new Job('sweep');
export const decomposer = new Job('components');
export const mapper = new Job('map');
export const racer = new Job('race');

const jobs = [solver, geometer, decomposer, sweeper, mapper, racer];

export const isBusy = computed((): boolean => jobs.some((job) => job.status.value === 'running'));

/** The answer on show is that of another text than the one being solved. */
export const isSuperseded = computed(
  (): boolean =>
    solver.status.value === 'running' && solver.result.value?.input.text !== solver.input.value?.text,
);

export const sliders = computed((): Slider[] =>
  parameters.value.map(
    (wanted) =>
      knownSliders.value.find((slider) => slider.name === wanted) ??
      sliderFor(wanted, reader.result.value?.output),
  ),
);

export const sheet = computed(
  (): Sheet => ({
    name: name.value,
    text: text.value,
    sliders: knownSliders.value,
    choices: choices.value,
    view: view.value,
  }),
);

/** What is wrong with the text as it now stands. */
export const textFault = computed((): Fault | undefined => {
  if (reader.input.value === text.value && reader.fault.value) return reader.fault.value;
  return solver.input.value?.text === text.value && solver.fault.value?.place && !solver.fault.value.hasCurves
    ? solver.fault.value
    : undefined;
});

function question(): Question {
  return {
    text: text.value,
    sliders: knownSliders.value.map(({ name, value }) => ({ name, value })),
    choices: choices.value,
    device: device.value,
  };
}

export function solveNow(): void {
  if (!text.value.trim()) return;
  racer.reset();
  reader.start(text.value);
  solver.start(question());
}

export function cancelAll(): void {
  for (const job of jobs) job.cancel();
}

export function load(loaded: Sheet): void {
  batch(() => {
    for (const job of [reader, ...jobs]) job.reset();
    edition.value++;
    name.value = loaded.name;
    // The editor knows one kind of line end.
    text.value = loaded.text.replace(/\r\n?/g, '\n');
    knownSliders.value = loaded.sliders;
    parameters.value = loaded.sliders.map((slider) => slider.name);
    choices.value = loaded.choices;
    view.value = loaded.view;
    solveNow();
  });
}

export function setSlider(slider: Slider): void {
  racer.reset();
  knownSliders.value = [...knownSliders.value.filter((other) => other.name !== slider.name), slider].sort(
    (a, b) => (a.name < b.name ? -1 : 1),
  );
  solver.follow(question());
}

export function choose(changes: Partial<Choices>): void {
  choices.value = { ...choices.value, ...changes };
  solveNow();
}

/** Starts what goes on for as long as the page is open. */
export function openDesk(): void {
  effect(() => {
    const typed = text.value;
    const timer = setTimeout(() => typed.trim() && reader.follow(typed), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
  effect(() => {
    // The sliders stay while the text is wrong.
    if (reader.result.value) parameters.value = reader.result.value.output.parameters;
  });
  void shortTask('devices', null)
    .catch((): TestedDevice[] => [])
    .then((found) => {
      adapter.value =
        found.find(({ kind, precisions }) => kind === 'webgpu' && precisions.length > 0) ?? null;
    });
}
