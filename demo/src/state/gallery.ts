import { type Sheet, type Slider, sheetOf, type View } from './sheet.ts';

const FILES = import.meta.glob<string>(
  [
    '../../examples/*.khov',
    '../../../examples/*.khov',
    '!**/{grassmannian-4-8,five-point,trifocal,*-expanded}.khov',
  ],
  { query: '?raw', import: 'default', eager: true },
);

export interface Example {
  /** The name of its file. */
  readonly name: string;
  readonly title: string;
  readonly about: string;
  readonly sliders?: readonly Slider[];
  readonly view?: View;
}

function slider(name: string, value: number, min: number, max: number): Slider {
  return { name, value: String(value), min, max };
}

export const GALLERY: readonly { readonly heading: string; readonly examples: readonly Example[] }[] = [
  {
    heading: 'From the paper',
    examples: [
      {
        name: 'bott-samelson',
        title: 'Bott–Samelson threefold',
        about: 'A body in space, inside its Newton polytope',
      },
      {
        name: 'cubics',
        title: 'Cubics through four points',
        about: 'A basis with elements of degree 2 and 3',
      },
      {
        name: 'bott-samelson-ideal',
        title: 'Bott–Samelson by its ideal',
        about: 'The toric two-step homotopy, from a weight',
      },
      {
        name: 'quasi-symmetry',
        title: 'Quasi-symmetry model',
        about: 'A degeneration that comes from no weight',
      },
    ],
  },
  {
    heading: 'Curves in the plane',
    examples: [
      {
        name: 'folium',
        title: 'Folium and circle',
        about: 'Move the circle and watch roots turn real',
        sliders: [slider('a', 0.5, -1.5, 2.5), slider('r', 1.1, 0, 3)],
      },
      {
        name: 'trott',
        title: 'Trott curve and rose',
        about: 'A quartic meets a sextic',
        sliders: [slider('a', 1.2, 0.5, 2.5)],
      },
      { name: 'elliptic-curve', title: 'Elliptic curve', about: 'Functions valued by their pole order' },
      {
        name: 'triple-points',
        title: 'Eight triple points',
        about: 'Two curves of degree 9 meet only 9 more times',
      },
      { name: 'reciprocal', title: 'Reciprocals of lines', about: 'A space of rational functions' },
    ],
  },
  {
    heading: 'Curves and surfaces of solutions',
    examples: [
      {
        name: 'four-bar',
        title: 'Four-bar linkage',
        about: 'The curve that its coupler draws',
        sliders: [
          ...[slider('crank', 1, 0.2, 3), slider('rocker', 2.5, 0.2, 4), slider('coupler', 2.5, 0.2, 4)],
          ...[slider('ground', 2, 0.2, 4), slider('along', 5, -3, 6), slider('aside', 0, -3, 3)],
        ],
        view: 'components',
      },
      {
        name: 'mixed-dimensions',
        title: 'Mixed dimensions',
        about: 'A surface, four curves and a point',
        view: 'components',
      },
      {
        name: 'idempotents',
        title: 'Idempotent matrices',
        about: 'A component for each rank',
        view: 'components',
      },
    ],
  },
  {
    heading: 'Grassmannians',
    examples: [
      { name: 'grassmannian-2-5', title: 'Gr(2,5)', about: 'A linear section, in 6 unknowns' },
      {
        name: 'groebner-2-5',
        title: 'Gr(2,5) by its ideal',
        about: 'Degenerated to a union of linear spaces',
      },
      { name: 'grassmannian-3-6', title: 'Gr(3,6)', about: 'A linear section, in 9 unknowns' },
      { name: 'grassmannian-3-7', title: 'Gr(3,7)', about: 'A linear section, in 12 unknowns' },
      { name: 'rank-two-5-5', title: 'Matrices of rank two', about: 'A linear section, found by monodromy' },
    ],
  },
  {
    heading: 'Oscillators',
    examples: [
      {
        name: 'duffing-sweep',
        title: 'Driven Duffing oscillator',
        about: 'Sweep the frequency for its bent resonance',
        sliders: [slider('w', 1.3, 0.5, 1.8)],
      },
      {
        name: 'duffing-3',
        title: 'Three Duffing oscillators',
        about: 'Far fewer paths than the mixed volume',
      },
      {
        name: 'duffing-5',
        title: 'Five Duffing oscillators',
        about: 'Thousands of paths from a toric start',
      },
      { name: 'kuramoto-ring-5', title: 'Kuramoto ring', about: 'Synchronised states of five phases' },
      { name: 'power-flow-7', title: 'Power flow', about: 'Seven buses, optimal in the coordinates x ± iy' },
    ],
  },
  {
    heading: 'Applications',
    examples: [
      { name: 'robot-arm', title: 'Robot arm', about: 'Six joint angles from the pose of the hand' },
      { name: 'positioning', title: 'Source of a sound', about: 'A position from differences of distances' },
      {
        name: 'reaction-network',
        title: 'Reaction network',
        about: 'Three positive steady states, in a narrow range',
        sliders: [slider('total', 30, 27, 33)],
      },
    ],
  },
  {
    heading: 'Benchmarks',
    examples: [
      { name: 'cyclic-5', title: 'Cyclic-5', about: 'The polyhedral homotopy' },
      { name: 'cyclic-7', title: 'Cyclic-7', about: 'Hundreds of roots, in rings' },
      { name: 'cyclic-10', title: 'Cyclic-10', about: 'A long solve: tens of thousands of paths' },
      { name: 'katsura-10', title: 'Katsura-10', about: 'Magnetism, in 11 unknowns' },
      { name: 'katsura-13', title: 'Katsura-13', about: 'Magnetism, in 14 unknowns' },
      { name: 'rings', title: 'Coupled roots of unity', about: 'Forty thousand solutions' },
      {
        name: 'p3p',
        title: 'Camera pose (P3P)',
        about: 'Distances to three known points',
        sliders: [
          ...[slider('cxy', 0.913, 0, 1), slider('cxz', 0.86, 0, 1), slider('cyz', 0.844, 0, 1)],
          ...[slider('a', 1.22, 0.5, 2.5), slider('b', 1.54, 0.5, 2.5), slider('c', 1.28, 0.5, 2.5)],
        ],
      },
      {
        name: 'stewart-gough',
        title: 'Stewart–Gough platform',
        about: 'The poses of a robot with six legs',
        sliders: [5.3, 9.4, 7, 8.7, 8.3, 7.4].map((length, leg) => slider(`L${leg + 1}`, length, 4, 14)),
      },
    ],
  },
];

export const EXAMPLES: readonly Example[] = GALLERY.flatMap(({ examples }) => examples);

export function exampleSheet(name: string): Sheet {
  const text = Object.entries(FILES).find(([path]) => path.endsWith(`/${name}.khov`))?.[1];
  const example = EXAMPLES.find((candidate) => candidate.name === name);
  if (text === undefined || !example) throw new Error(`there is no example called ${name}`);
  return {
    ...sheetOf(`${name}.khov`, text),
    sliders: example.sliders ?? [],
    view: example.view ?? 'solutions',
  };
}
