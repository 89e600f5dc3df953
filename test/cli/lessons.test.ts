import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/product-server';

const FOLDER = path.resolve(import.meta.dirname, '../../lessons');

test('every lesson passes `innoscope play --check`', () => {
  const files = fs.readdirSync(FOLDER).map((name) => path.join(FOLDER, name));
  const { status, stdout } = runCommand(['play', '--check', ...files]);
  expect(stdout.match(/steps as recorded$/gm)).toHaveLength(files.length);
  expect(status).toBe(0);
});
