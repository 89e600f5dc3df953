// Users' scripts depend on all of this. Change a snapshot only on purpose.
import fs from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { createProgram } from '../../main/cli/program';

const { commands } = createProgram();

it('the commands and their flags stay as they are', async () => {
  const lines = commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags }) => `  ${flags}`),
  ]);
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('pinned/commands.txt');
});

it("the library's declarations stay as they are", async () => {
  const source = fs.readFileSync(new URL('../../main/library/index.ts', import.meta.url), 'utf8');
  const { outputText } = ts.transpileDeclaration(source, {
    compilerOptions: { removeComments: true, newLine: ts.NewLineKind.LineFeed },
  });
  expect(outputText).not.toMatch(/\bimport\b/);
  await expect(outputText).toMatchFileSnapshot('pinned/library.txt');
});

it.each(commands.map((command) => [command.name(), command]))(
  'the help of %s has an example and its exit codes',
  (_, command) => {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(/Examples?:\n {2}innoscope [^]*\nExit status: 0/);
  },
);
