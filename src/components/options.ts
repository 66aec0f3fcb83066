import { InputError } from '../errors.ts';

/** The options, if all that are set are among these. Others of `solve` would be passed over in silence. */
export function only<Options extends object>(
  options: Options,
  names: readonly string[],
  user: string,
): Options {
  const [name] =
    Object.entries(options).find(([own, value]) => value !== undefined && !names.includes(own)) ?? [];
  if (name) throw new InputError(`${user} has no option called ${name}`);
  return options;
}
