import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { makeSettings } from '../../engine/common/settings';
import { toPromise } from '../../engine/common/steps';
import { realEnvironment } from '../../engine/io/environment';
import { TextSink } from '../../engine/scenario/run-statement';
import { SqlServer } from '../../engine/sql/server';
import { importFile } from '../../engine/transfer/import';
import type { ImportOptions } from '../../engine/transfer/options';
import type { Control } from '../../engine/transfer/report';
import { cleanUp, scratchDirectory } from './server-process';

const MIB = 1024 * 1024;

/** An engine on real files for one test file. Imports wait for real reads, which the simulated clock cannot. */
export function openForTransfer() {
  const settings = makeSettings({
    bufferPoolSize: 16 * MIB,
    logFileSize: 4 * MIB,
    flushLogAtTrxCommit: 0,
    filePerTable: false,
  });
  const server = SqlServer.open(realEnvironment(scratchDirectory()), settings);
  const session = server.connect();
  afterAll(() => toPromise(server.close()).finally(cleanUp));

  async function rows(sql: string) {
    const sink = new TextSink();
    await toPromise(session.execute(sql, sink));
    return sink.rows;
  }

  function file(name: string, content: string | Buffer) {
    const at = path.join(scratchDirectory(), name);
    fs.writeFileSync(at, content);
    return at;
  }

  return {
    server,
    rows,
    file,
    /** Makes `d` the current database, and empties it. */
    async reset() {
      for (const sql of ['DROP DATABASE IF EXISTS d', 'CREATE DATABASE d', 'USE d']) await rows(sql);
    },
    load: (name: string, content: string | Buffer, options: ImportOptions = {}, control?: Control) =>
      importFile(server, file(name, content), { database: 'd', ...options }, control),
  };
}
