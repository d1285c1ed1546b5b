import assert from 'node:assert/strict';
import { test } from 'node:test';

import { candidates, type Surroundings } from '../src/locate';

const linux: Surroundings = { platform: 'linux', searchPath: '/bin:.:', home: '/home/a', extensionFolder: '/ext', trustedFolders: ['/work'] };
const windows: Surroundings = {
  platform: 'win32',
  searchPath: 'C:\\bin;.;"C:\\My Tools"',
  home: 'C:\\Users\\a',
  extensionFolder: 'C:\\ext',
  trustedFolders: ['D:\\work'],
};

test('with no setting, our own program comes before PATH, and the workspace supplies none', () => {
  assert.deepEqual(candidates('', linux), ['/ext/dist/fixity', '/bin/fixity']);
  assert.deepEqual(candidates('', windows), ['C:\\ext\\dist\\fixity.exe', 'C:\\bin\\fixity.exe', 'C:\\My Tools\\fixity.exe']);
});

test('a setting may be absolute, under the home folder, on PATH or in the workspace', () => {
  assert.deepEqual(candidates('/opt/fixity', linux), ['/opt/fixity']);
  assert.deepEqual(candidates('~/bin/fixity', linux), ['/home/a/bin/fixity']);
  assert.deepEqual(candidates('fixity-next', linux), ['/bin/fixity-next', '/work/fixity-next']);
});

test('on Windows a setting needs no .exe', () => {
  assert.deepEqual(candidates('C:\\tools\\fixity', windows), ['C:\\tools\\fixity.exe']);
  assert.deepEqual(candidates('C:\\tools\\FIXITY.EXE', windows), ['C:\\tools\\FIXITY.EXE']);
  assert.deepEqual(candidates('~\\fixity-0.1', windows), ['C:\\Users\\a\\fixity-0.1.exe']);
  assert.equal(candidates('target/release/fixity', windows).at(-1), 'D:\\work\\target\\release\\fixity.exe');
});
