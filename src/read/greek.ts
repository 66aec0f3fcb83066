const NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho finalsigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );
const SMALL_ALPHA = 0x3b1;
/** LaTeX's second forms of a letter, which may name another unknown than the first. */
const VARIANTS = new Map([
  ['varepsilon', 'ϵ'],
  ['vartheta', 'ϑ'],
  ['varrho', 'ϱ'],
  ['varphi', 'ϕ'],
]);

/** "alpha" for α and "Alpha" for Α. */
export function greekName(letter: string): string | undefined {
  const small = letter.toLowerCase();
  const name: string | undefined = NAMES[small.charCodeAt(0) - SMALL_ALPHA];
  return name && small !== letter ? name[0].toUpperCase() + name.slice(1) : name;
}

/** α for "alpha" and Α for "Alpha". */
export function greekLetter(name: string): string | undefined {
  const index = NAMES.indexOf(name.toLowerCase());
  if (index < 0) return VARIANTS.get(name);
  const small = String.fromCharCode(SMALL_ALPHA + index);
  return name === NAMES[index] ? small : small.toUpperCase();
}
