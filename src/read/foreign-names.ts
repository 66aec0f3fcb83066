import { greekName } from './greek.ts';

/** What another program takes for something other than an unknown. */
const RESERVED = {
  // PHCpack takes a leading i for the imaginary unit, and a leading e for the exponent of a number.
  phcpack: /^[ei]/i,
  bertini:
    /^(?:I|Pi|sin|cos|tan|exp|log|sqrt|CONFIG|INPUT|END|(?:hom_)?variable(?:_group)?|pathvariable|parameter|function|subfunction|constant|random(?:_real)?)$/i,
  'homotopy-continuation':
    /^(?:F|im|pi|solve|System|baremodule|begin|break|catch|const|continue|do|else|elseif|end|export|false|finally|for|function|global|if|import|in|isa|let|local|macro|module|quote|return|struct|true|try|using|where|while)$/,
} as const;
/** PHCpack's symbols hold 80 characters. */
const LONGEST = 64;

export type Program = keyof typeof RESERVED;

/** Distinct names that the program reads as they are meant. Those that it can read already are kept. */
export function namesFor(program: Program, names: readonly string[]): string[] {
  const fits = (name: string): boolean => /^[a-z]\w*$/i.test(name) && !RESERVED[program].test(name);
  const taken = new Set(names.filter((name) => fits(name) && name.length <= LONGEST));
  const kept = new Set(taken);
  return names.map((name) => {
    if (kept.delete(name)) return name;
    const ascii = name
      .normalize('NFKD')
      .replace(/\W/gu, (character) => greekName(character) ?? '')
      .slice(0, LONGEST);
    const stem = fits(ascii) ? ascii : `v_${ascii}`;
    let chosen = stem;
    for (let suffix = 2; taken.has(chosen); suffix++) chosen = `${stem}_${suffix}`;
    taken.add(chosen);
    return chosen;
  });
}
