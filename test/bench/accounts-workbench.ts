import type { Page } from 'playwright';
import { PASSWORD } from '../support/client';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { openWorkbench, runSql } from '../support/workbench';

export const ACCOUNTS = 100_000;

/** Measures in a workbench whose engine holds `bench.accounts`, and listens for MySQL clients on `port`. */
export async function withAccounts(measure: (page: Page, port: number) => Promise<void>) {
  const { page, product, close } = await openWorkbench({
    args: ['serve', scratchDirectory(), '--port=0', `--password=${PASSWORD}`, '--ui-port=0'],
  });
  try {
    await runSql(
      page,
      `CREATE DATABASE bench; USE bench;
       CREATE TABLE digits (d INT PRIMARY KEY);
       INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
       CREATE TABLE accounts (id INT PRIMARY KEY, balance INT, note VARCHAR(60));
       INSERT INTO accounts SELECT a.d * 10000 + b.d * 1000 + c.d * 100 + e.d * 10 + f.d, 0, REPEAT('x', 60)
         FROM digits a, digits b, digits c, digits e, digits f`,
    );
    await measure(page, Number(/Listening on 127\.0\.0\.1:(\d+)/.exec(product.output())![1]));
  } finally {
    await close();
    cleanUp();
  }
}
