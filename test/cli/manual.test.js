// Runs the examples of the manual. A `khov` block that opens with `# NAME.khov` is a file for the commands of its page.
// In a `console` block `...` stands for any lines, and in a `js` block `// =>` begins something that is printed.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../dist/src/index.js';
import { DEFAULT_LIMITS } from '../../dist/src/limits.js';
import { folderWith, khovanskii, MAIN } from '../support/command.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
/** These wait for a server, or are one. They have tests of their own. */
const SERVED = /--queue|khovanskii demo/;
const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));

function shellWith(files) {
  const cwd = folderWith(files);
  symlinkSync(resolve('examples'), join(cwd, 'examples'));
  const env = { ...process.env, NODE: process.execPath, MAIN };
  return (line) => {
    const script = `khovanskii() { "$NODE" "$MAIN" "$@"; }\n${line}`;
    const { status, stdout, stderr } = spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' });
    expect(status, `${line}\n${stderr}`).toBe(0);
    return stdout;
  };
}

/** npm's commands would install, or start these very tests, so they need only exist. */
function expectToWork(line, run) {
  const [, script] = /^npm (?:run (?:-\S+ )*|(?=start|test))([\w:]+)/.exec(line) ?? [];
  if (script) expect(scripts).toHaveProperty([script]);
  else if (SERVED.test(line)) {
    const help = run(`khovanskii help ${/khovanskii (\w+)/.exec(line)[1]}`);
    for (const flag of line.match(/(?<= )--[\w-]+/g) ?? []) expect(help).toContain(flag);
  } else if (!/^np[mx] /.test(line)) run(line);
}

function patternOf(output) {
  const literal = (text) => text.replace(/[^\w\s]/g, '\\$&');
  return new RegExp(
    `^${output
      .split(/^\.\.\.\n/m)
      .map(literal)
      .join('(?:.*\n)*')}$`,
  );
}

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(page, 'utf8');
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, body]) => ({
    language,
    body,
  }));
  const bodiesIn = (wanted) => blocks.filter(({ language }) => language === wanted).map(({ body }) => body);
  const files = Object.fromEntries(
    bodiesIn('khov').flatMap((body) =>
      [...body.matchAll(/^# (\S+\.khov)\n/g)].map(([, name]) => [name, body]),
    ),
  );

  test('links to files and headings that exist', () => {
    const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        if (!existsSync(target) || !anchor) return !existsSync(target);
        return !new RegExp(`^#+ ${anchor.replaceAll('-', '\\W+')}$`, 'im').test(readFileSync(target, 'utf8'));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  test.for(bodiesIn('khov'))('has a problem with solutions (%#)', async (body) => {
    const { solutions, warnings } = await solve(body);
    expect(solutions).not.toEqual([]);
    expect(warnings).toEqual([]);
  });

  test.for(bodiesIn('console'))('shows real output (%#)', (body) => {
    const run = shellWith(files);
    for (const exchange of body.split(/^\$ /m).slice(1)) {
      const [, line, output] = /^(.*?)\n(.*)$/s.exec(exchange);
      expect(run(line)).toMatch(patternOf(output));
    }
  });

  test.for(bodiesIn('sh'))('has commands that work (%#)', (body) => {
    const run = shellWith(files);
    for (const line of body.trim().split('\n')) expectToWork(line, run);
  });

  test.for(bodiesIn('js'))('has a program that prints what it says (%#)', (body) => {
    const env = { ...process.env, FORCE_COLOR: '0' };
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', body], {
      env,
      encoding: 'utf8',
    });
    expect(output).not.toBe('');
    for (const [, printed] of body.matchAll(/\/\/ => (.*)/g)) expect(output).toContain(printed);
  });
});

const COMMANDS = [...khovanskii(['--help']).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(
  ([, name]) => name,
);

test.each(['', ...COMMANDS])('the examples of `khovanskii %s --help` work', (command) => {
  const run = shellWith();
  const [, examples] = run(`khovanskii ${command} --help`).split('\nExamples:\n');
  for (const line of examples.trim().split(/\n\s*/)) expectToWork(line, run);
});

test('the page of commands names them all', () => {
  const page = readFileSync('docs/commands.md', 'utf8');
  expect(COMMANDS).toContain('solve');
  expect(COMMANDS.filter((command) => !page.includes(`\`${command}`))).toEqual([]);
});

test('the page of the library names the option for each flag of a solve', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  const flags = khovanskii(['solve', '--help']).stdout.match(/(?<=^ {2})--[\w-]+/gm);
  const own = flags.filter((flag) => !/^--(?:format|json|plot|max-)/.test(flag));
  expect(own).toContain('--tolerance');
  expect(own.filter((flag) => !page.includes(`\`${flag}\``))).toEqual([]);
});

test('the page of commands has each default limit, and each figure that a refusal names', async () => {
  const page = readFileSync('docs/commands.md', 'utf8').split('## Limits')[1];
  const refused = [
    [`x = 1${'0'.repeat(20_000)}`],
    [`${'x'.repeat(1_000)} = 1`],
    ['for k in 1..10^12: x = k'],
    ['x = 1', { digits: 1e9 }],
    ...['nesting', 'degree', 'paths', 'digits'].map((name) => ['x = 1', { limits: { [name]: 1e12 } }]),
  ];
  const messages = await Promise.all(refused.map((words) => solve(...words).catch(({ message }) => message)));
  const named = messages.map((message) => /(?:limit of|to) (\d+)\D*$/.exec(message)[1]);
  const listed = page.match(/\d[\d,]*\d|\d/g).map((figure) => figure.replaceAll(',', ''));
  expect(
    [...named, ...Object.values(DEFAULT_LIMITS).map(String)].filter((each) => !listed.includes(each)),
  ).toEqual([]);
});
