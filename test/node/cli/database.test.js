import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { DatabaseReader } from '../../../src/node/database/reader.ts';
import { scratchFolder } from '../../support/environment.js';
import { runCli, runProgram } from '../../support/processes.js';

const FILES = {
  'gamecontrollerdb.txt': readFileSync('test/fixtures/mappings.txt'),
  'batocera_es_input.cfg': readFileSync('test/fixtures/es_input.cfg'),
  'knulli_es_input.cfg': readFileSync('test/fixtures/es_input.cfg'),
};

let env;
let databasePath;
beforeEach(() => {
  env = { XDG_DATA_HOME: scratchFolder() };
  databasePath = join(env.XDG_DATA_HOME, 'gamepad-node/mappings.db');
});

/** Serves the sources on loopback. `misbehave` answers for one file instead. */
async function updateFromServer(brokenFile, misbehave) {
  const server = createServer((request, response) => {
    const name = request.url.slice(1);
    if (name === brokenFile) misbehave(response, FILES[name]);
    else response.end(FILES[name]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return runCli(['db', 'update', '--from', `http://127.0.0.1:${server.address().port}`], { env });
}

describe('db update', () => {
  it('saves a database that records its inputs, and that search then uses', async () => {
    expect(await updateFromServer()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Batocera: 2 mappings'),
    });
    const header = JSON.parse(readFileSync(databasePath, 'utf8').split('\n')[0]);
    expect(header.sources.map(({ sha256 }) => sha256)).toEqual(
      Object.values(FILES).map((bytes) => createHash('sha256').update(bytes).digest('hex')),
    );
    expect((await runCli(['db', 'search', 'café'], { env })).stdout).toMatch(
      /Café Pad™ +f00d:0001 +Linux +SDL_GameControllerDB/,
    );
  });

  it.for([
    ['an error status', 'knulli_es_input.cfg', (response) => response.writeHead(404).end(), 'answered 404'],
    [
      'a dropped connection',
      'gamecontrollerdb.txt',
      (response, body) =>
        response
          .writeHead(200, { 'content-length': body.length })
          .write(body.subarray(0, 160), () => response.destroy()),
      'cannot get',
    ],
    [
      'XML that is cut short',
      'batocera_es_input.cfg',
      (response, body) => response.end(body.subarray(0, -60)),
      'cut short',
    ],
    [
      'a line that is cut short',
      'gamecontrollerdb.txt',
      (response, body) => response.end(body.subarray(0, -20)),
      'cut short',
    ],
    ['a login page', 'gamecontrollerdb.txt', (response) => response.end('<html>Sign in</html>'), 'holds no mappings'],
    [
      'too much data',
      'gamecontrollerdb.txt',
      (response) => response.end(Buffer.alloc(17 * 1024 * 1024)),
      'larger than 16 MB',
    ],
  ])('keeps the old one after %s', async ([, file, misbehave, cause]) => {
    await updateFromServer();
    const before = readFileSync(databasePath);
    expect(await updateFromServer(file, misbehave)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`unchanged.*${cause}`),
    });
    expect([readFileSync(databasePath).equals(before), readdirSync(join(databasePath, '..'))]).toEqual([
      true,
      ['mappings.db'],
    ]);
  });

  it('takes a folder, and programs then map pads by it', async () => {
    const program = `attachPad({ known: false }); const manager = new lib.GamepadManager({ driver: 'direct' });
      manager.on('warning', ({ code }) => print(code)); print(manager.describe(0));`;
    const [{ guid }] = (await runProgram(program, { env })).printed;
    const folder = scratchFolder();
    for (const [name, bytes] of Object.entries(FILES)) writeFileSync(join(folder, name), bytes);
    writeFileSync(join(folder, 'gamecontrollerdb.txt'), `${guid},Listed,a:b3,\n`);
    await runCli(['db', 'update', '--from', folder], { env });
    expect((await runProgram(program, { env })).printed).toMatchObject([
      { tier: 'sdl', source: 'SDL_GameControllerDB' },
    ]);

    truncateSync(databasePath, 3000);
    expect((await runProgram(program, { env })).printed).toMatchObject([{ tier: 'generic' }, 'BAD_DATABASE']);
  });
});

it('opens a database of format version 1', async () => {
  mkdirSync(join(databasePath, '..'));
  copyFileSync('test/fixtures/database-v1.db', databasePath);
  const { stdout, stderr } = await runCli(['db', 'list', '--json'], { env });
  const alone = new DatabaseReader('', statSync(databasePath).size, (at, length) =>
    readFileSync(databasePath).subarray(at, at + length),
  ).all();
  expect([alone.length, stderr]).toEqual([3 + 2 + 2, '']);
  for (const { name } of alone) expect(stdout).toContain(JSON.stringify(name));
});

describe.skipIf(!existsSync('dist/mappings.db'))('a download and the shipped database', () => {
  const XBOX_360 = '030000005e0400008e02000014010000';
  const DUALSHOCK_4 = '030000004c050000c405000011010000';

  it.for([
    ['newer', '2999', true],
    ['older', '2001', false],
  ])('are both read, and the download counts first only if it is the %s', async ([, year, isFirst]) => {
    const line = `${XBOX_360},Downloaded Pad,a:b1,platform:Linux,\n`;
    await updateFromServer('gamecontrollerdb.txt', (response) => response.end(line));
    writeFileSync(databasePath, readFileSync(databasePath, 'utf8').replace(/"builtAt":"\d+/, `"builtAt":"${year}`));
    const [xbox, sony] = await Promise.all(
      [XBOX_360, DUALSHOCK_4].map((guid) => runCli(['db', 'search', guid], { env })),
    );
    expect([xbox.stdout.includes('Downloaded Pad'), sony.stdout]).toEqual([isFirst, expect.stringContaining('PS4')]);
  });
});

describe('db check', () => {
  const check = async (content, ...flags) => {
    const file = join(scratchFolder(), 'no-extension');
    if (content !== null) writeFileSync(file, content);
    return { file, ...(await runCli(['db', 'check', file, ...flags])) };
  };

  it('tells the formats apart by content, and counts every platform', async () => {
    for (const [name, mappings] of [
      ['gamecontrollerdb.txt', 3],
      ['knulli_es_input.cfg', 2],
    ]) {
      const { stdout, status } = await check(FILES[name], '--json');
      expect([JSON.parse(stdout), status]).toEqual([{ mappings, problems: [] }, 0]);
    }
  });

  it('gives the file, line and cause of a problem, as text', async () => {
    const { file, stdout, status } = await check(`${FILES['gamecontrollerdb.txt']}\x1b[2Jbad\n`);
    expect([stdout, status]).toEqual([
      `${file}:5: "?[2Jbad" is not a GUID of 32 hex digits\n3 mappings, 1 problem\n`,
      1,
    ]);
  });

  it.for([
    [null, 'ENOENT'],
    [17 * 1024 * 1024, 'larger than 16 MB'],
    [100, 'encoding is not supported'],
  ])('refuses a whole file: %s', async ([size, cause]) => {
    const { file, stdout, status } = await check(size && Buffer.alloc(size), '--json');
    expect([JSON.parse(stdout), status]).toEqual([
      { mappings: 0, problems: [{ file, line: null, message: expect.stringContaining(cause) }] },
      1,
    ]);
  });
});
