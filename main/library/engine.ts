import { assignSetting, makeSettings, settingNamed, type Settings } from '../../engine/common/settings';
import { toPromise } from '../../engine/common/steps';
import { realEnvironment } from '../../engine/io/environment';
import { SqlServer } from '../../engine/sql/server';
import { unknownVariable } from '../../engine/sql/session/errors';
import { EmbeddedConnection } from './connection';
import type { Connection, Engine, OpenOptions } from './index';

function settingsFrom(given: OpenOptions['settings'] = {}): Settings {
  const settings: Partial<Settings> = {};
  for (const [name, value] of Object.entries(given)) {
    const key = settingNamed(name);
    if (!key) throw unknownVariable(name);
    assignSetting(settings, key, value);
  }
  return makeSettings(settings);
}

export class EmbeddedEngine implements Engine {
  readonly #server: SqlServer;
  #closed: Promise<void> | undefined;

  constructor(directory: string, { adopt, settings }: OpenOptions) {
    this.#server = SqlServer.open(realEnvironment(directory), settingsFrom(settings), { adopt });
    // A later call of close() gets the same promise, and so hears of any failure.
    this.#server.shutdownRequest.listen(() => void this.close().catch(() => {}));
  }

  connect({ database }: { database?: string } = {}): Connection {
    return new EmbeddedConnection(this.#server, database);
  }

  close(): Promise<void> {
    return (this.#closed ??= toPromise(this.#server.close()));
  }
}
