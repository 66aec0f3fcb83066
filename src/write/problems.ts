// Problems in the input formats of other solvers.

import { decimalOf } from '../../host/polynomial/decimal.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { abs, gcd } from '../../host/polynomial/integer.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { System } from '../problem/system.ts';
import { namesFor, type Program } from '../read/foreign-names.ts';

export const PROBLEM_FORMATS = [
  'phcpack',
  'bertini',
  'homotopy-continuation',
] as const satisfies readonly Program[];

export interface WrittenProblem {
  readonly text: string;
  /** Where the other program's answer will differ from ours. */
  readonly notes: readonly string[];
}

interface Spelling {
  readonly unit: string;
  /** Of a positive fraction in lowest terms. */
  fraction(above: bigint, below: bigint): string;
}

const LINE_WIDTH = 78;
/** PHCpack drops in silence the digits of a whole number past its eighteenth. */
const LONGEST_WHOLE = 10n ** 18n;
/** Enough for PHCpack's quad doubles. */
const DIGITS = 66;

const exactly = (above: bigint, below: bigint): string => (below === 1n ? `${above}` : `${above}/${below}`);
const BERTINI: Spelling = { unit: 'I', fraction: exactly };
const PHCPACK: Spelling = {
  unit: 'i',
  fraction: (above, below) =>
    above < LONGEST_WHOLE && below < LONGEST_WHOLE ? exactly(above, below) : scientific(above, below),
};

/** Julia's fractions overflow past 64 bits, and its solver works in doubles. */
const JULIA: Spelling = {
  unit: 'im',
  fraction: (above, below) =>
    above < LONGEST_WHOLE && below < LONGEST_WHOLE
      ? exactly(above, below).replace('/', '//')
      : decimalOf(above, below, 17, [1, 0]),
};

/** The equations are multiplied out. Only Bertini is given projective space, so the others' systems must be affine. */
export function formatProblem(system: System, program: Program): WrittenProblem {
  const polynomials = [...system.variety, ...system.equations].map(({ polynomial }) => polynomial);
  const names = namesFor(program, system.variables);
  const renamed = system.variables.flatMap((name, axis) =>
    name === names[axis] ? [] : `${name} is called ${names[axis]}`,
  );
  const notes = [
    renamed.length > 0 && `The other program would misread some names, so ${renamed.join(', ')}.`,
    system.poles.length > 0 && 'Denominators are cleared, so some solutions may be poles of the problem.',
    system.equations.some(({ space }) => space?.mayHaveBaseLocus) &&
      'The common zeros of a whole space are solutions too.',
    system.equations.some(({ defines }) => defines === 'angle') &&
      'Each angle is written as its cosine and its sine.',
    system.equations.some(({ defines }) => defines === 'radical') &&
      'Each root of an unknown is a further unknown, and has all its branches.',
    system.shownAs?.problem.readout?.conditions.length && 'The conditions are left out.',
    system.approximation && 'Irrational constants are rounded.',
    system.homogeneousGroups?.length && 'A last equation for each homogeneous group fixes its scale.',
  ].filter((note) => typeof note === 'string');
  const writers = {
    phcpack: () => asPhcpack(polynomials, names),
    bertini: () => asBertini(polynomials, names, system.projective, notes),
    'homotopy-continuation': () => asJulia(polynomials, names, notes),
  };
  return { text: writers[program](), notes };
}

/** Within square brackets Julia would end an entry at a line that ends in a term. */
function asJulia(
  polynomials: readonly Polynomial[],
  names: readonly string[],
  notes: readonly string[],
): string {
  const entries = polynomials.map(
    (polynomial) => `  ${leading(termsOf(polynomial, names, JULIA).join(' '))}`,
  );
  return [
    ...notes.map((note) => `# ${note}\n`),
    `using HomotopyContinuation\n@var ${names.join(' ')}\n`,
    `F = System([\n${entries.join(',\n')}\n], variables = [${names.join(', ')}])\nsolve(F)\n`,
  ].join('');
}

function asPhcpack(polynomials: readonly Polynomial[], names: readonly string[]): string {
  const sums = polynomials.map((polynomial) => termsOf(polynomial, names, PHCPACK));
  // PHCpack numbers the unknowns as it meets them.
  const met = new Set(
    polynomials.flatMap((polynomial) =>
      polynomial
        .sortedTerms(grevlex)
        .flatMap(({ exponents }) => names.filter((_, axis) => exponents[axis] > 0)),
    ),
  );
  if ([...met].join() !== names.join()) sums[0] = [...names.map((name) => `+ 0*${name}`), ...sums[0]];
  const counts = [...new Set([sums.length, names.length])].join(' ');
  return `${counts}\n${sums.map((terms) => wrapped('', terms)).join('')}`;
}

function asBertini(
  polynomials: readonly Polynomial[],
  names: readonly string[],
  isProjective: boolean,
  notes: readonly string[],
): string {
  const wanted = polynomials.map((_, index) => `f${index + 1}`);
  const functions = namesFor('bertini', [...names, ...wanted]).slice(names.length);
  return [
    ...notes.map((note) => `% ${note}\n`),
    'CONFIG\nEND;\n\nINPUT\n',
    `${isProjective ? 'hom_' : ''}variable_group ${names.join(', ')};\n`,
    `function ${functions.join(', ')};\n`,
    ...polynomials.map((polynomial, index) =>
      wrapped(`${functions[index]} = `, termsOf(polynomial, names, BERTINI)),
    ),
    'END;\n',
  ].join('');
}

/** Each begins with its sign and a space. */
function termsOf(polynomial: Polynomial, names: readonly string[], spelling: Spelling): string[] {
  return polynomial.sortedTerms(grevlex).map(({ coefficient, exponents }) => {
    const powers = exponents.flatMap((power, axis) =>
      power === 0 ? [] : power === 1 ? names[axis] : `${names[axis]}^${power}`,
    );
    const signed = [signedNumber(coefficient, spelling), ...powers].join('*');
    return signed.replace(/^(. )1\*/, '$1');
  });
}

function signedNumber({ re, im, denominator }: Gaussian, { unit, fraction }: Spelling): string {
  const signed = (part: bigint): string => {
    const common = gcd(part, denominator);
    return `${part < 0n ? '-' : '+'} ${fraction(abs(part) / common, denominator / common)}`;
  };
  if (im === 0n) return signed(re);
  const imaginary = `${signed(im)}*${unit}`;
  return re === 0n ? imaginary : `+ (${leading(signed(re))} ${imaginary})`;
}

function leading(signed: string): string {
  return signed.replace(/^\+ |(?<=^-) /, '');
}

function scientific(above: bigint, below: bigint): string {
  const shift = DIGITS + String(below).length - String(above).length;
  const scale = 10n ** BigInt(Math.abs(shift));
  const digits = String(shift < 0 ? above / (below * scale) : (above * scale) / below);
  const exponent = digits.length - 1 - shift;
  const decimals = digits.slice(1).replace(/0+$/, '') || '0';
  return `${digits[0]}.${decimals}E${exponent < 0 ? '' : '+'}${exponent}`;
}

function wrapped(opening: string, [first, ...others]: readonly string[]): string {
  const lines = [opening + leading(first)];
  for (const term of others) {
    if (lines[lines.length - 1].length + term.length < LINE_WIDTH) lines[lines.length - 1] += ` ${term}`;
    else lines.push(`  ${term}`);
  }
  return `${lines.join('\n')};\n`;
}
