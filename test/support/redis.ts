import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { execute } from './system';

export const LOOPBACK = '127.0.0.1';

/** They are all held at once, so that no two are the same. */
async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Starts empty cluster nodes on loopback. */
export async function startRedisNodes(count, folder) {
  const all = await freePorts(2 * count);
  const ports = all.slice(0, count);
  const servers = ports.map((port, node) => {
    const dir = join(folder, `redis-${node}`);
    mkdirSync(dir);
    const options = {
      port,
      dir,
      bind: LOOPBACK,
      'cluster-enabled': 'yes',
      'cluster-port': all[count + node],
      save: '',
    };
    return spawn(
      'redis-server',
      Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]),
    );
  });
  const stop = () =>
    Promise.all(servers.filter((server) => server.kill('SIGKILL')).map((server) => once(server, 'exit')));
  const ready = (server) =>
    new Promise((resolve, reject) => {
      let log = '';
      server.stdout.on('data', (text) => /Ready to accept/.test((log += text)) && resolve());
      server.on('error', reject).on('exit', () => reject(new Error(`redis-server ended:\n${log}`)));
    });
  await Promise.all(servers.map(ready)).catch(async (error) => {
    await stop();
    throw error;
  });
  return { ports, stop };
}

export function redisCli(args, input) {
  return execute('redis-cli', args.map(String), { input }).stdout;
}
