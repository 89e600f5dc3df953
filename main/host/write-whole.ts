import fs from 'node:fs/promises';

/** Writes under another name until the file is whole, so that a failed or cancelled run neither passes for one nor replaces one. */
export async function writeWhole<T>(
  path: string,
  fill: (write: (text: string) => Promise<void>) => Promise<T>,
): Promise<T> {
  const unfinished = `${path}.unfinished`;
  const file = await fs.open(unfinished, 'w');
  try {
    const result = await fill((text) => file.appendFile(text)).finally(() => file.close());
    await fs.rename(unfinished, path);
    return result;
  } finally {
    await fs.rm(unfinished, { force: true });
  }
}
