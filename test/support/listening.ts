import { makeSettings } from '../../engine/common/settings';
import { toPromise } from '../../engine/common/steps';
import { realClock } from '../../engine/io/clock';
import type { Disk } from '../../engine/io/disk';
import { MemoryDisk } from '../../engine/io/memory-disk';
import { Random } from '../../engine/io/random';
import { SqlServer } from '../../engine/sql/server';
import { listen } from '../../engine/wire/listener';
import { connectClient, PASSWORD } from './client';

/** An engine in this process, in memory and in real time, that listens on loopback and has a database `test`. */
export async function startListening(disk: Disk = new MemoryDisk()) {
  const server = SqlServer.open(
    { disk, clock: realClock, random: new Random(1) },
    makeSettings({ logFileSize: 16 << 20 }),
  );
  const { port, close } = await listen(server, { port: 0, password: PASSWORD });
  const admin = await connectClient(port);
  await admin.run('CREATE DATABASE test');
  await admin.run('USE test');
  return {
    server,
    port,
    admin,
    connect: (options = {}) => connectClient(port, { database: 'test', ...options }),
    stop: () => (close(), toPromise(server.close())),
  };
}
