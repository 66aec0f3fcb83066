import type { Command } from 'commander';
import { hasColour, styled } from './terminal.ts';

const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  khovanskii: [
    'echo "x^2 + y^2 = 25; x*y = 12" | khovanskii solve -',
    'khovanskii solve examples/bott-samelson.khov --certify',
    'khovanskii batch examples/p3p.khov examples/p3p.csv --real',
    'khovanskii help solve',
  ],
  solve: [
    'echo "{x^2 + 4 y^2 == 25, x y == 6}" | khovanskii solve - --json',
    'khovanskii solve examples/duffing-sweep.khov --set w=1.3 --real',
    'khovanskii solve examples/cyclic-5.khov --format phcpack -o cyclic-5.sols',
  ],
  decompose: [
    'khovanskii decompose examples/four-bar.khov -o four-bar.json',
    'echo "x*y; x*z" | khovanskii decompose -',
  ],
  sample: [
    'khovanskii decompose examples/four-bar.khov --json | khovanskii sample - --real --count 100 -o curve.csv',
  ],
  member: [
    'khovanskii decompose examples/mixed-dimensions.khov -o parts.json',
    'khovanskii member parts.json examples/mixed-dimensions.csv',
  ],
  analyze: ['khovanskii analyze examples/bott-samelson.khov --plot body.svg'],
  convert: ['khovanskii convert examples/cyclic-5.khov --to bertini -o input'],
  prepare: ['khovanskii prepare examples/p3p.khov -o p3p.json'],
  batch: [
    'khovanskii batch examples/p3p.khov examples/p3p.csv --real -o poses.csv',
    'khovanskii batch examples/reaction-network.khov --sweep total=27:33:100',
  ],
  worker: ['khovanskii worker --queue redis://localhost:6379'],
  devices: ['khovanskii devices --json'],
  demo: ['khovanskii demo --port 8080'],
};

/** Examples, and colour by the same rule as everything else. */
export function withHelp(command: Command): Command {
  const title = (text: string, isError = false): string =>
    styled('bold', text, isError ? process.stderr : process.stdout);
  return command
    .configureHelp({ styleTitle: (text) => title(text) })
    .configureOutput({
      getOutHasColors: () => hasColour(process.stdout),
      getErrHasColors: () => hasColour(process.stderr),
      outputError: (text, write) => write(text.replace(/^error:/, styled('red', '$&', process.stderr))),
    })
    .addHelpText('after', ({ error }) =>
      [`\n${title('Examples:', error)}`, ...EXAMPLES[command.name()]].join('\n  '),
    );
}
