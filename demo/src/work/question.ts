import { outline, type SolveOptions } from 'khovanskii';
import { type Choices, type Slider, sliderFor } from '../state/sheet.ts';

/** A problem as it was put to the solver. */
export interface Question {
  readonly text: string;
  /** They may be too few or too many, if the text has only just changed. */
  readonly sliders: readonly Pick<Slider, 'name' | 'value'>[];
  readonly choices: Choices;
  readonly device: NonNullable<SolveOptions['device']>;
}

export function optionsOf({ text, sliders, choices, device }: Question): SolveOptions {
  const { parameters, defaults = {} } = outline(text);
  const values = parameters.flatMap((name) => {
    const [{ value }, usual] = [
      sliders.find((slider) => slider.name === name) ?? sliderFor(name, { defaults }),
      sliderFor(name, { defaults }),
    ];
    // A slider that is where it began stands for the default itself, which may be irrational.
    return Object.hasOwn(defaults, name) && value === usual.value ? [] : [[name, value]];
  });
  return { ...choices, device, parameters: Object.fromEntries(values) };
}
